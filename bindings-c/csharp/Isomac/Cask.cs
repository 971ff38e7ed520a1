using System;
using System.Collections.Generic;
using System.ComponentModel;
using System.Threading;

namespace Isomac
{
    /// <summary>CASK keys, which a scanner can recognize. A time that is passed in stands for the clock.</summary>
    public static class Cask
    {
        /// <summary>Makes a key for a provider of four base64url characters.</summary>
        public static NewCaskKey Generate(string provider, CaskOptions options = null) =>
            new NewCaskKey(new Request("cask_new") { { "provider", provider }, options?.ToFields() }.Call());

        /// <summary>Whether the text is exactly one key or keyed hash.</summary>
        public static bool IsValid(string text) => (bool)new Request("cask_valid") { { "text", text ?? "" } }.Call();

        /// <summary>Describes a key or a keyed hash. For other text, the error says what is wrong with it.</summary>
        public static CaskDescription Inspect(string text, DateTimeOffset? now = null) => new CaskDescription(
            new Request("cask_inspect") { { "text", text }, { "now", now?.ToUnixTimeSeconds() } }.Call());

        /// <summary>The C3ID of any text, which names a secret without showing it.</summary>
        public static string C3id(string text) => (string)new Request("cask_c3id") { { "text", text } }.Call();

        /// <summary>The keyed hash of a message under a key of the draft layout, with sha256 or sha384.</summary>
        public static string KeyedHash(
            Secrets key, byte[] message, string algorithm = null, DateTimeOffset? now = null) =>
            (string)new Request("cask_hash")
            {
                { "key", Secrets.One(key) },
                { "message", message },
                { "algorithm", algorithm },
                { "now", now?.ToUnixTimeSeconds() },
            }.Call();

        /// <summary>The name under which <see cref="KeyedHash"/> was first released.</summary>
        [EditorBrowsable(EditorBrowsableState.Never)]
        public static string Hash(Secrets key, byte[] message, string algorithm = null, DateTimeOffset? now = null) =>
            KeyedHash(key, message, algorithm, now);

        /// <summary>Whether the hash is the keyed hash of the message, in constant time.</summary>
        public static bool VerifyHash(Secrets key, byte[] message, string hash) => (bool)new Request("cask_verify_hash")
        {
            { "key", Secrets.One(key) }, { "message", message }, { "hash", hash },
        }.Call();

        /// <summary>Finds keys in bytes.</summary>
        public static CaskScan Scan(byte[] data, DateTimeOffset? now = null) =>
            new CaskScan(new Request("key_scan") { { "data", data }, { "now", now?.ToUnixTimeSeconds() } }.Call());

        /// <summary>Finds keys in files and folders. A file that can't be read is an error.</summary>
        public static CaskScan Scan(
            IEnumerable<string> paths, DateTimeOffset? now = null,
            CancellationToken cancellation = default(CancellationToken))
        {
            var request = new Request("key_scan") { { "paths", paths }, { "now", now?.ToUnixTimeSeconds() } };
            return new CaskScan(request.Job(null, cancellation));
        }
    }

    public abstract partial class CaskInfo
    {
        /// <summary>When it was made. The draft layout keeps only the hour.</summary>
        public DateTimeOffset Created => Read("created_unix", TimeOf);
        /// <summary>How long ago that was.</summary>
        public TimeSpan Age => Read("age_seconds", seconds => TimeSpan.FromSeconds((long)seconds));
    }
}

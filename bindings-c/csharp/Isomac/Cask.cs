using System;
using System.Collections.Generic;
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
        public static string Hash(Secrets key, byte[] message, string algorithm = null, DateTimeOffset? now = null) =>
            (string)new Request("cask_hash")
            {
                { "key", Secrets.One(key) },
                { "message", message },
                { "algorithm", algorithm },
                { "now", now?.ToUnixTimeSeconds() },
            }.Call();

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

    /// <summary>The parts of a new key.</summary>
    public sealed class CaskOptions
    {
        /// <summary>current unless set, or draft.</summary>
        public string Layout { get; set; }
        /// <summary>Public base64url characters, in fours.</summary>
        public string Data { get; set; }
        /// <summary>One base64url character that the provider gives a meaning; A unless set.</summary>
        public string Kind { get; set; }
        /// <summary>The size of the secret: 256 unless set, or 512.</summary>
        public int? Bits { get; set; }
        /// <summary>For tests: the time, in place of the clock.</summary>
        public DateTimeOffset? Now { get; set; }
        /// <summary>For tests: the secret's bytes, in place of the system's random ones.</summary>
        public byte[] Random { get; set; }

        internal Fields ToFields() => new Fields
        {
            { "layout", Layout },
            { "data", Data },
            { "kind", Kind },
            { "bits", Bits },
            { "now", Now?.ToUnixTimeSeconds() },
            { "random", Random },
        };
    }

    /// <summary>What a key or a keyed hash says in public.</summary>
    public abstract class CaskInfo : Result
    {
        internal CaskInfo(object json) : base(json) { }

        /// <summary>current or draft.</summary>
        public string Layout => Text("layout");
        /// <summary>key or hash.</summary>
        public string Role => Text("role");
        /// <summary>The provider's signature.</summary>
        public string Provider => Text("provider");
        /// <summary>The provider's data, which may be empty.</summary>
        public string Data => Text("data");
        /// <summary>The provider's kind of key; null in the draft layout.</summary>
        public string Kind => Text("kind");
        /// <summary>The size of the secret part.</summary>
        public int Bits => (int)Integer("bits");
        /// <summary>When it was made. The draft layout keeps only the hour.</summary>
        public DateTimeOffset Created => Time("created_unix").Value;
        /// <summary>How long ago that was.</summary>
        public TimeSpan Age => TimeSpan.FromSeconds(Integer("age_seconds"));
        /// <summary>user or service, if the provider's signature is in one letter case.</summary>
        public string ManagedBy => Text("managed_by");
        /// <summary>In the draft layout, the C3ID of this key or of the key that made this hash.</summary>
        public string C3id => Text("c3id");
        /// <summary>The fingerprint of its text.</summary>
        public string Fingerprint => Text("fingerprint");
    }

    /// <summary>A key or a keyed hash, without its secret.</summary>
    public class CaskDescription : CaskInfo
    {
        internal CaskDescription(object json) : base(json) { }

        /// <summary>What its user should be told.</summary>
        public IReadOnlyList<string> Warnings => Texts("warnings");
    }

    /// <summary>A new key.</summary>
    public sealed class NewCaskKey : CaskDescription
    {
        internal NewCaskKey(object json) : base(json) { }

        /// <summary>The key's text, to store.</summary>
        public string Secret => Text("secret");
    }

    /// <summary>Where a key was found. It holds no part of the secret.</summary>
    public sealed class CaskFinding : CaskInfo
    {
        internal CaskFinding(object json) : base(json) { }

        /// <summary>The file, if it was in one.</summary>
        public string Path => Text("path");
        /// <summary>The line, from 1.</summary>
        public long Line => Integer("line");
        /// <summary>The column, from 1.</summary>
        public long Column => Integer("column");
        /// <summary>The bytes before it.</summary>
        public long Offset => Integer("offset");
    }

    /// <summary>What a scan found.</summary>
    public sealed class CaskScan : Result
    {
        internal CaskScan(object json) : base(json) { }

        /// <summary>The keys and hashes, in the order of the input.</summary>
        public IReadOnlyList<CaskFinding> Findings => List("findings", json => new CaskFinding(json));
        /// <summary>How many files were read.</summary>
        public long Files => Integer("files");
        /// <summary>How many bytes were read.</summary>
        public long Bytes => Integer("bytes");
    }
}

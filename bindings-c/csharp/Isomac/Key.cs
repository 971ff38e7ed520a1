using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;

namespace Isomac
{
    /// <summary>
    /// An HMAC key. Its bytes stay outside the managed heap, and it prints as its fingerprint. Disposing wipes it;
    /// what was made from it lives on.
    /// </summary>
    public sealed class Key : IDisposable
    {
        private readonly KeyHandle handle;

        private Key(KeyHandle handle)
        {
            this.handle = handle;
            // Read at once, so that printing a disposed key does not throw.
            var fingerprint = new byte[Native.FingerprintSize];
            Native.Check(Native.isomac_key_fingerprint(handle, fingerprint, fingerprint.Size()));
            Fingerprint = Utf8.Read(fingerprint);
            var notes = Utf8.Read(Native.isomac_key_notes(handle));
            Notes = notes.Split(new[] { '\n' }, StringSplitOptions.RemoveEmptyEntries);
        }

        /// <summary>Sixteen hex digits that tell keys apart without showing them.</summary>
        public string Fingerprint { get; }

        /// <summary>What the key's source had to say, such as which version of a vault's secret was read.</summary>
        public IReadOnlyList<string> Notes { get; }

        /// <summary>The UTF-8 bytes of the text.</summary>
        public static Key Text(string text) => Parse(text, "text");

        /// <summary>The bytes that hex spells, in either case. White space and hyphens may group the digits.</summary>
        public static Key Hex(string hex) => Parse(hex, "hex");

        /// <summary>The bytes that standard or URL-safe base64 spells, padded or not.</summary>
        public static Key Base64(string base64) => Parse(base64, "base64");

        /// <summary>SHA-256 of the passphrase's UTF-8 bytes.</summary>
        public static Key Passphrase(string passphrase) => Parse(passphrase, "passphrase");

        /// <summary>The key with exactly these bytes, which are copied.</summary>
        public static Key FromBytes(byte[] bytes) =>
            Make(bytes ?? throw new ArgumentNullException(nameof(bytes)), "raw");

        /// <summary>Reads a secret in the format text, hex, base64, raw or passphrase.</summary>
        public static Key Parse(string secret, string format)
        {
            var bytes = Utf8.Bytes(secret, nameof(secret));
            try
            {
                return Make(bytes, format);
            }
            finally
            {
                Array.Clear(bytes, 0, bytes.Length);
            }
        }

        /// <summary>32 bytes from the operating system's random source.</summary>
        public static Key Generate()
        {
            Native.Check(Native.isomac_key_generate(out var handle));
            return new Key(handle);
        }

        /// <summary>
        /// Reads the key at <c>env:NAME</c>, <c>file:PATH</c>, <c>ini:PATH</c>, <c>literal:VALUE</c> or the URL of an
        /// Azure Key Vault secret. With no source it is <c>env:ISOMAC_KEY</c>. Its notes are warnings too.
        /// </summary>
        public static Key Load(string source = null, string format = null)
        {
            // On Unix, .NET keeps its own copy of the environment, whose changes native code cannot see.
            var variable = VariableName(source ?? "env:ISOMAC_KEY");
            var value = variable == null ? null : Environment.GetEnvironmentVariable(variable);
            // U+FFFD may stand for bytes that are not UTF-8, which only native code reads truly.
            if (value != null && value.IndexOf('\uFFFD') < 0) return Parse(value, format);
            Native.Check(Native.isomac_key_load(
                Utf8.Terminated(source, nameof(source)), Utf8.Terminated(format, nameof(format)), out var handle));
            if (variable != null && value == null)
            {
                handle.Dispose();
                throw new IsomacException(ErrorCode.KeyUnavailable, "the key's environment variable has been removed");
            }
            var key = new Key(handle);
            foreach (var note in key.Notes) Library.Warn(note);
            return key;
        }

        /// <summary>A new secret of 32 random bytes, as text to store.</summary>
        /// <param name="encoding">base64 unless set; any tag encoding; or hex-grouped, to read aloud.</param>
        /// <param name="random">For tests: bytes in place of the system's random ones.</param>
        public static string NewSecret(string encoding = null, byte[] random = null) =>
            (string)new Request("key_new") { { "encoding", encoding }, { "random", random } }.Call();

        /// <summary>A copy of the key's bytes, to store. Clear it afterwards.</summary>
        public byte[] Expose()
        {
            using (var pins = new Pins())
            {
                pins.Hold(handle);
                Native.Check(Native.isomac_key_expose(handle, out var bytes, out var length));
                var copy = new byte[(int)length];
                Marshal.Copy(bytes, copy, 0, copy.Length);
                return copy;
            }
        }

        /// <summary>The fingerprint, never the key.</summary>
        public override string ToString() => "Key(" + Fingerprint + ")";

        /// <summary>Wipes the key.</summary>
        public void Dispose() => handle.Dispose();

        internal static KeyHandle HandleOf(Key key) => Required(key).handle;

        internal static Key Required(Key key) => key ?? throw new ArgumentNullException(nameof(key));

        private static Key Make(byte[] secret, string format)
        {
            var name = Utf8.Terminated(format, nameof(format));
            Native.Check(Native.isomac_key_new(secret, secret.Size(), name, out var handle));
            return new Key(handle);
        }

        private static string VariableName(string source) =>
            source.StartsWith("env:", StringComparison.Ordinal) && source.IndexOf('\0') < 0
                ? source.Substring("env:".Length)
                : null;
    }
}

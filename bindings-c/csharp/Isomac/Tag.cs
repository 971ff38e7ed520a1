using System;
using System.Runtime.InteropServices;

namespace Isomac
{
    /// <summary>The result of an HMAC. It compares in constant time and prints as hex.</summary>
    public sealed class Tag : IEquatable<Tag>
    {
        private TagBuffer buffer;

        internal Tag(TagBuffer buffer) => this.buffer = buffer;

        /// <summary>The tag's bytes. To compare them, use <see cref="Matches(byte[])"/>.</summary>
        public unsafe byte[] ToArray()
        {
            var bytes = new byte[(int)buffer.Length];
            // The library never gives a length beyond the buffer's.
            fixed (byte* source = buffer.Bytes) Marshal.Copy((IntPtr)source, bytes, 0, bytes.Length);
            return bytes;
        }

        /// <summary>The tag as hex, hex-upper, base64 or base64url.</summary>
        public string Encode(string encoding)
        {
            var text = new byte[Native.TagTextSize];
            var name = Utf8.Terminated(encoding, nameof(encoding));
            Native.Check(Native.isomac_tag_encode(ref buffer, name, text, text.Size()));
            return Utf8.Read(text);
        }

        /// <summary>Whether the text is this whole tag, in hex of either case unless an encoding is named.</summary>
        public bool Matches(string candidate, string encoding = null)
        {
            var bytes = Utf8.Candidate(candidate);
            var name = Utf8.Terminated(encoding, nameof(encoding));
            return Native.Matched(Native.isomac_tag_verify(ref buffer, name, bytes, bytes.Size()));
        }

        /// <summary>Whether the bytes are this whole tag.</summary>
        public bool Matches(byte[] candidate) => candidate != null &&
            Native.Matched(Native.isomac_tag_verify_bytes(ref buffer, candidate, candidate.Size()));

        /// <summary>Whether both tags are the same.</summary>
        public bool Equals(Tag other) => Matches(other?.ToArray());

        /// <inheritdoc/>
        public override bool Equals(object obj) => Equals(obj as Tag);

        /// <inheritdoc/>
        public override int GetHashCode() => BitConverter.ToInt32(ToArray(), 0);

        /// <summary>The tag in lower-case hex.</summary>
        public override string ToString() => Encode(null);
    }
}

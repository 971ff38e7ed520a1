using System;
using System.IO;

namespace Isomac
{
    /// <summary>
    /// HMAC in one call, for a file, or of a message that comes in pieces. Text counts as its UTF-8, and the
    /// algorithm is sha256 unless named.
    /// </summary>
    public sealed class Hmac : IDisposable
    {
        private readonly StreamHandle handle;

        /// <summary>Starts an HMAC of a message that comes in pieces.</summary>
        public Hmac(Key key, string algorithm = null) =>
            Native.Check(Native.isomac_stream_new(Key.HandleOf(key), Name(algorithm), out handle));

        private Hmac(StreamHandle handle) => this.handle = handle;

        /// <summary>The HMAC of bytes.</summary>
        public static Tag Compute(Key key, byte[] message, string algorithm = null)
        {
            if (message == null) throw new ArgumentNullException(nameof(message));
            Native.Check(Native.isomac_hmac(Key.HandleOf(key), Name(algorithm), message, message.Size(), out var tag));
            return new Tag(tag);
        }

        /// <summary>The HMAC of text.</summary>
        public static Tag Compute(Key key, string message, string algorithm = null) =>
            Compute(key, Utf8.Bytes(message, nameof(message)), algorithm);

        /// <summary>The HMAC of a file, which is streamed.</summary>
        public static Tag ComputeFile(Key key, string path, string algorithm = null)
        {
            var file = Utf8.Terminated(path ?? throw new ArgumentNullException(nameof(path)), nameof(path));
            Native.Check(Native.isomac_hmac_file(Key.HandleOf(key), Name(algorithm), file, out var tag));
            return new Tag(tag);
        }

        /// <summary>Whether the tag is the whole HMAC of the bytes, in constant time. It is hex unless set.</summary>
        public static bool Verify(
            Key key, byte[] message, string tag, string algorithm = null, string encoding = null) =>
            Compute(key, message, algorithm).Matches(tag, encoding);

        /// <summary>Whether the tag is the whole HMAC of the text, in constant time. It is hex unless set.</summary>
        public static bool Verify(
            Key key, string message, string tag, string algorithm = null, string encoding = null) =>
            Compute(key, message, algorithm).Matches(tag, encoding);

        /// <summary>Adds bytes to the message.</summary>
        public Hmac Update(byte[] bytes) => Update(bytes, 0, bytes?.Length ?? 0);

        /// <summary>Adds text to the message.</summary>
        public Hmac Update(string text) => Update(Utf8.Bytes(text, nameof(text)));

        /// <summary>Adds part of an array to the message.</summary>
        public unsafe Hmac Update(byte[] bytes, int offset, int count)
        {
            if (bytes == null) throw new ArgumentNullException(nameof(bytes));
            if (offset < 0 || offset > bytes.Length) throw new ArgumentOutOfRangeException(nameof(offset));
            if (count < 0 || count > bytes.Length - offset) throw new ArgumentOutOfRangeException(nameof(count));
            // The checks above keep the range inside the array.
            fixed (byte* start = bytes)
            {
                Native.Check(Native.isomac_stream_update(handle, start + offset, (UIntPtr)count));
            }
            return this;
        }

        /// <summary>Adds the rest of a stream to the message.</summary>
        public Hmac Update(Stream stream)
        {
            if (stream == null) throw new ArgumentNullException(nameof(stream));
            var buffer = new byte[64 << 10];
            for (int count; (count = stream.Read(buffer, 0, buffer.Length)) > 0;) Update(buffer, 0, count);
            return this;
        }

        /// <summary>The tag of the message so far. More can be added afterwards.</summary>
        public Tag GetTag()
        {
            Native.Check(Native.isomac_stream_tag(handle, out var tag));
            return new Tag(tag);
        }

        /// <summary>A copy, with the message so far.</summary>
        public Hmac Clone()
        {
            Native.Check(Native.isomac_stream_copy(handle, out var copy));
            return new Hmac(copy);
        }

        /// <summary>Wipes the state.</summary>
        public void Dispose() => handle.Dispose();

        private static byte[] Name(string algorithm) => Utf8.Terminated(algorithm, nameof(algorithm));
    }
}

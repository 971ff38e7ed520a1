using System;
using System.IO;
using System.Linq;

namespace Isomac
{
    /// <summary>Takes a body as web frameworks hand it over.</summary>
    internal static class Body
    {
        /// <summary>Its bytes. For anything but bytes or text, the core says that it has been parsed.</summary>
        public static object Raw(object body)
        {
            if (body is byte[]) return body;
            if (body is string text) return Utf8.Bytes(text, nameof(body));
            if (body is ArraySegment<byte> segment) return segment.ToArray();
            if (body is Stream stream) return ReadWhole(stream);
            return new Fields { { "parsed", true } };
        }

        public static object Optional(object body) => body == null ? null : Raw(body);

        // A parser may have read the body before, and the application may read it afterwards.
        private static byte[] ReadWhole(Stream stream)
        {
            var position = stream.CanSeek ? stream.Position : 0;
            if (stream.CanSeek) stream.Position = 0;
            var copy = new MemoryStream();
            stream.CopyTo(copy);
            if (stream.CanSeek) stream.Position = position;
            return copy.ToArray();
        }
    }
}

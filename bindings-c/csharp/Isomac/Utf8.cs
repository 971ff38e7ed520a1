using System;
using System.Text;

namespace Isomac
{
    /// <summary>Text to and from UTF-8. A lone surrogate is an error, where Encoding.UTF8 would replace it.</summary>
    internal static class Utf8
    {
        public static readonly UTF8Encoding Strict = new UTF8Encoding(false, throwOnInvalidBytes: true);

        public static byte[] Bytes(string text, string name)
        {
            if (text == null) throw new ArgumentNullException(name);
            try
            {
                return Strict.GetBytes(text);
            }
            catch (EncoderFallbackException)
            {
                // The framework's error quotes the text, so it is not passed on.
                throw IllFormed(name);
            }
        }

        /// <summary>A name, a path or a setting for C, where a NUL would cut it short. Null stays null.</summary>
        public static byte[] Terminated(string text, string name)
        {
            if (text == null) return null;
            if (text.IndexOf('\0') >= 0) throw IsomacException.Invalid(name + " holds a NUL");
            return Bytes(text + "\0", name);
        }

        /// <summary>Text that came from outside to be compared. If null or ill-formed, it matches nothing.</summary>
        public static byte[] Candidate(string text)
        {
            try
            {
                return Strict.GetBytes(text ?? "");
            }
            catch (EncoderFallbackException)
            {
                return Array.Empty<byte>();
            }
        }

        public static IsomacException IllFormed(string name) =>
            new IsomacException(ErrorCode.IllFormedText, name + " is not well-formed text: it holds a lone surrogate");

        public static string Read(byte[] terminated) =>
            Strict.GetString(terminated, 0, Array.IndexOf(terminated, (byte)0));

        public static unsafe string Read(IntPtr terminated)
        {
            if (terminated == IntPtr.Zero) return null;
            // The library ends every string with a NUL.
            var bytes = (byte*)terminated;
            var length = 0;
            while (bytes[length] != 0) length++;
            return Strict.GetString(bytes, length);
        }
    }
}

using System;
using System.Runtime.InteropServices;

namespace Isomac
{
    /// <summary>The functions of isomac.h. Strings cross as UTF-8 bytes, never through the marshaller.</summary>
    internal static unsafe class Native
    {
        // ISOMAC_SPELLING_CSHARP
        public const byte Spelling = 1;
        // Not "isomac", which on Windows would be this assembly's own file.
        private const string Library = "isomac_c";
        private const CallingConvention Cdecl = CallingConvention.Cdecl;

        /// <summary>Throws the error behind a status.</summary>
        public static void Check(int status)
        {
            if (status == 0) return;
            var message = Utf8.Read(isomac_error_message());
            var index = isomac_error_index();
            var error = isomac_status_is_rejection(status) != 0
                ? new VerificationException((ErrorCode)status, message)
                : new IsomacException((ErrorCode)status, message, index < 0 ? (long?)null : index);
            var options = Utf8.Read(isomac_error_options());
            error.Options = options.Split(new[] { ' ' }, StringSplitOptions.RemoveEmptyEntries);
            throw error;
        }

        /// <summary>The status of a comparison, as true or false.</summary>
        public static bool Matched(int status)
        {
            if (status != (int)ErrorCode.Mismatch) Check(status);
            return status == 0;
        }

        public static UIntPtr Size(this Array array) => (UIntPtr)array.Length;

        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern IntPtr isomac_version();
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern IntPtr isomac_error_message();
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern IntPtr isomac_error_options();
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern long isomac_error_index();
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern IntPtr isomac_status_name(int status);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_status_is_rejection(int status);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_key_new(byte[] secret, UIntPtr length, byte[] format, out KeyHandle key);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_key_load(byte[] source, byte[] format, out KeyHandle key);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_key_generate(out KeyHandle key);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_key_fingerprint(KeyHandle key, [Out] byte[] text, UIntPtr capacity);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_key_expose(KeyHandle key, out IntPtr bytes, out UIntPtr length);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern IntPtr isomac_key_notes(KeyHandle key);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void isomac_key_free(IntPtr key);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_hmac(
            KeyHandle key, byte[] algorithm, byte[] message, UIntPtr length, out TagBuffer tag);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_hmac_file(KeyHandle key, byte[] algorithm, byte[] path, out TagBuffer tag);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_stream_new(KeyHandle key, byte[] algorithm, out StreamHandle stream);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_stream_copy(StreamHandle stream, out StreamHandle copy);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_stream_update(StreamHandle stream, byte* bytes, UIntPtr length);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_stream_tag(StreamHandle stream, out TagBuffer tag);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void isomac_stream_free(IntPtr stream);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_tag_encode(
            ref TagBuffer tag, byte[] encoding, [Out] byte[] text, UIntPtr capacity);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_tag_verify(
            ref TagBuffer tag, byte[] encoding, byte[] candidate, UIntPtr length);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_tag_verify_bytes(ref TagBuffer tag, byte[] candidate, UIntPtr length);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_pseudonymizer_new(
            KeyHandle key, ref Options options, out PseudonymizerHandle pseudonymizer);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern UIntPtr isomac_pseudonymizer_width(PseudonymizerHandle pseudonymizer);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_pseudonymize_value(
            PseudonymizerHandle pseudonymizer, Kind kind, byte[] data, UIntPtr length, [Out] byte[] text,
            UIntPtr capacity, out Outcome outcome);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_pseudonymize_many(
            PseudonymizerHandle pseudonymizer, ref Column values, byte* text, UIntPtr capacity, Outcome* outcomes);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_pseudonym_verify(
            PseudonymizerHandle pseudonymizer, Kind kind, byte[] data, UIntPtr length, byte[] pseudonym,
            UIntPtr pseudonymLength, out Match found);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void isomac_pseudonymizer_free(IntPtr pseudonymizer);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_answer(
            byte[] operation, byte[] request, ref Attachments attachments, byte spelling, out IntPtr result);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void isomac_string_free(IntPtr result);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_progress_new(out ProgressHandle progress);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_progress_position(ProgressHandle progress, out long done, out long total);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern int isomac_progress_cancel(ProgressHandle progress);
        [DllImport(Library, CallingConvention = Cdecl)]
        public static extern void isomac_progress_free(IntPtr progress);
    }
}

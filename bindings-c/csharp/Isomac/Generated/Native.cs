// Written by contract/generate.sh; change the Rust types instead.

using System;
using System.Runtime.InteropServices;

// Native code assigns the fields.
#pragma warning disable 649

namespace Isomac
{
    internal enum Kind : byte { Text = 0, Bytes = 1, Null = 2, Integer = 3, Float = 4, Boolean = 5, Date = 6 }

    internal enum Outcome : byte { Null = 0, Empty = 1, Hashed = 2 }

    internal enum Spelling : byte { Request = 0, Csharp = 1, Ruby = 2 }

    internal unsafe struct TagBuffer
    {
        public fixed byte Bytes[Native.TagMax];
        public UIntPtr Length;
    }

    internal unsafe struct Blob
    {
        public IntPtr Data;
        public UIntPtr Length;
    }

    internal unsafe struct Attachments
    {
        public IntPtr Keys;
        public UIntPtr KeyCount;
        public IntPtr Blobs;
        public UIntPtr BlobCount;
        public IntPtr Progress;
    }

    internal unsafe struct Options
    {
        public IntPtr Algorithm;
        public IntPtr Normalize;
        public IntPtr Domain;
        public IntPtr Encoding;
        public IntPtr Prefix;
        public UIntPtr Length;
        public UIntPtr Threads;
        public IntPtr OlderKeys;
        public UIntPtr OlderKeyCount;
    }

    internal unsafe struct Column
    {
        public IntPtr Data;
        public UIntPtr Length;
        public IntPtr Offsets;
        public IntPtr Kinds;
        public UIntPtr Count;
        public UIntPtr FirstIndex;
    }

    internal unsafe struct Match
    {
        public UIntPtr KeyIndex;
        public fixed byte KeyFingerprint[Native.FingerprintSize];
    }

    internal unsafe struct Header
    {
        public IntPtr Name;
        public IntPtr Value;
    }

    internal unsafe struct Delivery
    {
        public IntPtr Headers;
        public UIntPtr HeaderCount;
        public IntPtr Body;
        public UIntPtr BodyLength;
        public IntPtr Url;
        public double Now;
    }

    internal sealed class KeyHandle : Handle
    {
        protected override void Free() => Native.isomac_key_free(handle);
    }

    internal sealed class ProgressHandle : Handle
    {
        protected override void Free() => Native.isomac_progress_free(handle);
    }

    internal sealed class PseudonymizerHandle : Handle
    {
        protected override void Free() => Native.isomac_pseudonymizer_free(handle);
    }

    internal sealed class StreamHandle : Handle
    {
        protected override void Free() => Native.isomac_stream_free(handle);
    }

    internal static unsafe partial class Native
    {
        public const int FingerprintSize = 17;
        public const int TagMax = 64;
        public const int TagTextSize = 129;
        public const int SpellingRequest = 0;
        public const int SpellingCsharp = 1;
        public const int SpellingRuby = 2;
        public const int OutcomeNull = 0;
        public const int OutcomeEmpty = 1;
        public const int OutcomeHashed = 2;
        public const int KindText = 0;
        public const int KindBytes = 1;
        public const int KindNull = 2;
        public const int KindInteger = 3;
        public const int KindFloat = 4;
        public const int KindBoolean = 5;
        public const int KindDate = 6;

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr isomac_version();

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_kernel([Out] byte[] @out, UIntPtr @capacity);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_key_new(byte[] @secret, UIntPtr @length, byte[] @format, out KeyHandle @out);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_key_load(byte[] @source, byte[] @format, out KeyHandle @out);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_key_generate(out KeyHandle @out);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_key_fingerprint(KeyHandle @key, [Out] byte[] @out, UIntPtr @capacity);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_key_expose(KeyHandle @key, out IntPtr @bytes, out UIntPtr @length);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr isomac_key_notes(KeyHandle @key);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern void isomac_key_free(IntPtr @key);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_hmac(KeyHandle @key, byte[] @algorithm, byte[] @message, UIntPtr @length, out TagBuffer @out);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_hmac_file(KeyHandle @key, byte[] @algorithm, byte[] @path, out TagBuffer @out);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_stream_new(KeyHandle @key, byte[] @algorithm, out StreamHandle @out);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_stream_copy(StreamHandle @stream, out StreamHandle @out);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_stream_update(StreamHandle @stream, byte* @bytes, UIntPtr @length);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_stream_tag(StreamHandle @stream, out TagBuffer @out);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern void isomac_stream_free(IntPtr @stream);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_tag_encode(ref TagBuffer @tag, byte[] @encoding, [Out] byte[] @out, UIntPtr @capacity);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_tag_verify(ref TagBuffer @tag, byte[] @encoding, byte[] @candidate, UIntPtr @length);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_tag_verify_bytes(ref TagBuffer @tag, byte[] @candidate, UIntPtr @length);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_call(byte[] @operation, byte[] @request, ref Attachments @attachments, out IntPtr @out);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_answer(byte[] @operation, byte[] @request, ref Attachments @attachments, Spelling @spelling, out IntPtr @out);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern void isomac_string_free(IntPtr @string);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_progress_new(out ProgressHandle @out);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_progress_position(ProgressHandle @progress, out long @done, out long @total);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_progress_cancel(ProgressHandle @progress);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern void isomac_progress_free(IntPtr @progress);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_pseudonymizer_new(KeyHandle @key, ref Options @options, out PseudonymizerHandle @out);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern UIntPtr isomac_pseudonymizer_width(PseudonymizerHandle @pseudonymizer);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_pseudonymize(PseudonymizerHandle @pseudonymizer, byte[] @text, UIntPtr @length, [Out] byte[] @out, UIntPtr @capacity);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_pseudonymize_value(PseudonymizerHandle @pseudonymizer, Kind @kind, byte[] @data, UIntPtr @length, [Out] byte[] @out, UIntPtr @capacity, out Outcome @outcome);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_pseudonymize_many(PseudonymizerHandle @pseudonymizer, ref Column @values, [Out] byte[] @out, UIntPtr @capacity, [Out] Outcome[] @outcomes);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_pseudonym_verify(PseudonymizerHandle @pseudonymizer, Kind @kind, byte[] @data, UIntPtr @length, byte[] @pseudonym, UIntPtr @pseudonym_length, out Match @found);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern void isomac_pseudonymizer_free(IntPtr @pseudonymizer);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr isomac_error_message();

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr isomac_error_options();

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern long isomac_error_index();

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern IntPtr isomac_status_name(int @status);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_status_is_rejection(int @status);

        [DllImport(LibraryName, CallingConvention = CallingConvention.Cdecl)]
        public static extern int isomac_verify_webhook(byte[] @scheme, IntPtr @keys, UIntPtr @key_count, ref Delivery @delivery, out UIntPtr @key_index);
    }
}

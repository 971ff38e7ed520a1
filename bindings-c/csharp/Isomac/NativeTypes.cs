using System;
using System.Runtime.InteropServices;

// The types of isomac.h. Native code assigns or reads the fields.
#pragma warning disable 649

namespace Isomac
{
    internal enum Kind : byte { Text, Bytes, Null, Integer, Float, Boolean, Date }

    internal enum Outcome : byte { Null, Empty, Hashed }

    internal unsafe struct TagBuffer
    {
        public const int TextSize = 129;
        public fixed byte Bytes[64];
        public UIntPtr Length;
    }

    internal unsafe struct Match
    {
        public const int FingerprintSize = 17;
        public UIntPtr KeyIndex;
        public fixed byte KeyFingerprint[FingerprintSize];
    }

    internal struct Options
    {
        public IntPtr Algorithm, Normalize, Domain, Encoding, Prefix;
        public UIntPtr Length, Threads;
        public IntPtr OlderKeys;
        public UIntPtr OlderKeyCount;
    }

    internal struct Column
    {
        public IntPtr Data;
        public UIntPtr Length;
        public IntPtr Offsets, Kinds;
        public UIntPtr Count, FirstIndex;
    }

    internal struct Attachments
    {
        public IntPtr Keys;
        public UIntPtr KeyCount;
        public IntPtr Blobs;
        public UIntPtr BlobCount;
        public IntPtr Progress;
    }

    internal abstract class Handle : SafeHandle
    {
        protected Handle() : base(IntPtr.Zero, ownsHandle: true) { }

        public override bool IsInvalid => handle == IntPtr.Zero;

        protected abstract void Free();

        protected override bool ReleaseHandle()
        {
            Free();
            return true;
        }
    }

    internal sealed class KeyHandle : Handle
    {
        protected override void Free() => Native.isomac_key_free(handle);
    }

    internal sealed class StreamHandle : Handle
    {
        protected override void Free() => Native.isomac_stream_free(handle);
    }

    internal sealed class PseudonymizerHandle : Handle
    {
        protected override void Free() => Native.isomac_pseudonymizer_free(handle);
    }

    internal sealed class ProgressHandle : Handle
    {
        protected override void Free() => Native.isomac_progress_free(handle);
    }
}

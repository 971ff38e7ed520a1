using System;
using System.Runtime.InteropServices;

namespace Isomac
{
    /// <summary>
    /// The C library, whose functions Generated/Native.cs declares. Strings cross as UTF-8 bytes, never through the
    /// marshaller.
    /// </summary>
    internal static partial class Native
    {
        // Not "isomac", which on Windows would be this assembly's own file.
        private const string LibraryName = "isomac_c";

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
    }

    /// <summary>Something that the C library made, and must free.</summary>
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
}

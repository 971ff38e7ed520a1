using System;
using System.Diagnostics;

namespace Isomac
{
    /// <summary>Normalizing, date shifts and UIDs.</summary>
    public static class Values
    {
        /// <summary>The text as it would be hashed. Steps are joined with +, or are ssn, name or email.</summary>
        public static string Normalize(string text, string steps) =>
            (string)new Request("normalize") { { "text", text }, { "steps", steps } }.Call();

        /// <summary>
        /// The days by which a person's dates move: never 0, and within the range, which is 365 unless set.
        /// It is null if the person is blank.
        /// </summary>
        public static long? DateShift(Key key, string person, int? range = null) => (long?)new Request("date_shift")
        {
            { "key", Key.Required(key) }, { "person", person }, { "range", range },
        }.Call();

        /// <summary>The keyed DICOM UID that replaces the original.</summary>
        public static string Uid(Key key, string original) =>
            (string)new Request("uid") { { "key", Key.Required(key) }, { "original", original } }.Call();
    }

    /// <summary>The native library.</summary>
    public static class Library
    {
        /// <summary>The version that every package of this release shares.</summary>
        public static string Version => Utf8.Read(Native.isomac_version());

        /// <summary>
        /// Raised for each warning, such as that a kept column looks like an identifier, on the thread that made the
        /// call. While it has no handler, warnings go to standard error.
        /// </summary>
        public static event Action<string> Warning;

        internal static void Warn(string message)
        {
            Trace.TraceWarning("isomac: {0}", message);
            (Warning ?? (text => Console.Error.WriteLine("isomac: warning: " + text)))(message);
        }
    }
}

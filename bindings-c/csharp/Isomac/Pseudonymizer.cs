using System;
using System.Collections;
using System.Collections.Generic;
using System.ComponentModel;

namespace Isomac
{
    public sealed partial class PseudonymizerOptions
    {
        /// <summary>The most threads that one batch may use; one a core unless set.</summary>
        public int? Threads { get; set; }
        /// <summary>Keys that came before, newest first, whose pseudonyms Verify accepts too.</summary>
        public IEnumerable<Key> OlderKeys { get; set; }
    }

    /// <summary>The key under which a pseudonym was made.</summary>
    public sealed class KeyMatch
    {
        internal KeyMatch() { }

        /// <summary>0 for the current key, 1 for the first of the older keys, and so on.</summary>
        public int KeyIndex { get; internal set; }
        /// <summary>That key's fingerprint.</summary>
        public string KeyFingerprint { get; internal set; }
        /// <summary>The value's pseudonym under the current key, to store in place of an older one.</summary>
        public string CurrentPseudonym { get; internal set; }
    }

    /// <summary>
    /// Turns values into keyed pseudonyms. Threads may share one. A value is a string, bytes, an integer, a whole
    /// float or decimal, a bool, a date or a Guid. Null, DBNull and NaN give null, and a blank value gives "".
    /// </summary>
    public sealed class Pseudonymizer : IDisposable
    {
        private readonly PseudonymizerHandle handle;
        private readonly int width;

        /// <summary>Makes a pseudonymizer, which keeps its own copy of each key. A blank key is refused.</summary>
        public Pseudonymizer(Key key, PseudonymizerOptions options = null)
        {
            options = options ?? new PseudonymizerOptions();
            var older = new List<Key>(options.OlderKeys ?? Array.Empty<Key>());
            using (var pins = new Pins())
            {
                var settings = new Options
                {
                    Algorithm = pins.Pin(Utf8.Terminated(options.Algorithm, nameof(options.Algorithm))),
                    Normalize = pins.Pin(Utf8.Terminated(options.Normalize, nameof(options.Normalize))),
                    Domain = pins.Pin(Utf8.Terminated(options.Domain, nameof(options.Domain))),
                    Encoding = pins.Pin(Utf8.Terminated(options.Encoding, nameof(options.Encoding))),
                    Prefix = pins.Pin(Utf8.Terminated(options.Prefix, nameof(options.Prefix))),
                    Length = Count(options.Length, nameof(options.Length), ErrorCode.InvalidLength),
                    Threads = Count(options.Threads, nameof(options.Threads), ErrorCode.InvalidArgument),
                    OlderKeys = pins.HoldAll(older),
                    OlderKeyCount = (UIntPtr)older.Count,
                };
                Native.Check(Native.isomac_pseudonymizer_new(Key.HandleOf(key), ref settings, out handle));
            }
            width = (int)Native.isomac_pseudonymizer_width(handle);
            KeyFingerprint = key.Fingerprint;
        }

        /// <summary>The fingerprint of the current key.</summary>
        public string KeyFingerprint { get; }

        /// <summary>The pseudonym of one value.</summary>
        public string One(object value)
        {
            var typed = TypedValue.Of(value);
            var text = new byte[width + 1];
            Native.Check(Native.isomac_pseudonymize_value(
                handle, typed.Kind, typed.Bytes, typed.Bytes.Size(), text, text.Size(), out var outcome));
            return outcome == Outcome.Null ? null : Utf8.Read(text);
        }

        /// <summary>
        /// The pseudonyms of many values, much faster than <see cref="One"/> for each. An error has the index of the
        /// value that failed.
        /// </summary>
        public IReadOnlyList<string> Many<T>(IEnumerable<T> values)
        {
            if (values == null) throw new ArgumentNullException(nameof(values));
            var batch = new Batch(handle, width, (values as ICollection)?.Count ?? 0);
            foreach (var value in values) batch.Add(value);
            return batch.Finish();
        }

        /// <summary>
        /// Whether the pseudonym is that of the value under this key or an older one, in constant time. Hex may be in
        /// either case. A null or blank value matches nothing.
        /// </summary>
        public bool Verify(object value, string pseudonym) => Verify(value, pseudonym, out var _);

        /// <summary>As <see cref="Verify(object, string)"/>, but says which key matched; null if none did.</summary>
        public unsafe KeyMatch MatchingKey(object value, string pseudonym)
        {
            if (!Verify(value, pseudonym, out Match found)) return null;
            return new KeyMatch
            {
                KeyIndex = (int)found.KeyIndex,
                // The struct is on the stack, so it cannot move.
                KeyFingerprint = Utf8.Read((IntPtr)found.KeyFingerprint),
                CurrentPseudonym = One(value),
            };
        }

        /// <summary>The name under which <see cref="MatchingKey"/> was first released.</summary>
        [EditorBrowsable(EditorBrowsableState.Never)]
        public KeyMatch Match(object value, string pseudonym) => MatchingKey(value, pseudonym);

        /// <summary>Wipes the keys.</summary>
        public void Dispose() => handle.Dispose();

        private bool Verify(object value, string pseudonym, out Match found)
        {
            var typed = TypedValue.Of(value);
            var theirs = Utf8.Candidate(pseudonym);
            return Native.Matched(Native.isomac_pseudonym_verify(
                handle, typed.Kind, typed.Bytes, typed.Bytes.Size(), theirs, theirs.Size(), out found));
        }

        // To C, 0 means the default.
        private static UIntPtr Count(int? number, string name, ErrorCode code)
        {
            if (number <= 0) throw new IsomacException(code, name + " must be above 0");
            return (UIntPtr)(number ?? 0);
        }
    }
}

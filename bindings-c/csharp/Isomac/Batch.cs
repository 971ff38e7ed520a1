using System;
using System.Collections.Generic;

namespace Isomac
{
    /// <summary>Gathers values in one buffer, and pseudonymizes them a slice at a time.</summary>
    internal sealed class Batch
    {
        // Enough to share among many threads, and little beside a column of millions.
        private const int MostValues = 1 << 16;
        private const int MostBytes = 1 << 24;

        private readonly PseudonymizerHandle pseudonymizer;
        private readonly int width, slice;
        private readonly List<string> results;
        private byte[] data = new byte[1024], output = Array.Empty<byte>();
        private Kind[] kinds = new Kind[64];
        private long[] offsets = new long[65];
        private int count, length;

        public Batch(PseudonymizerHandle pseudonymizer, int width, int expected)
        {
            this.pseudonymizer = pseudonymizer;
            this.width = width;
            slice = Math.Max(1, Math.Min(MostValues, MostBytes / width));
            results = new List<string>(expected);
        }

        public void Add(object value)
        {
            if (count == kinds.Length)
            {
                Array.Resize(ref kinds, 2 * count);
                Array.Resize(ref offsets, 2 * count + 1);
            }
            var text = value as string;
            kinds[count] = text != null && TryAppendAscii(text) ? Kind.Text : Append(value);
            offsets[++count] = length;
            if (count == slice || length >= MostBytes) Flush();
        }

        public List<string> Finish()
        {
            Flush();
            return results;
        }

        private unsafe bool TryAppendAscii(string text)
        {
            Reserve(text.Length);
            var seen = 0;
            // Reserve made room for one byte a character.
            fixed (byte* start = data)
            {
                var target = start + length;
                for (var i = 0; i < text.Length; i++)
                {
                    seen |= text[i];
                    target[i] = (byte)text[i];
                }
            }
            if (seen >= 0x80) return false;
            length += text.Length;
            return true;
        }

        private Kind Append(object value)
        {
            TypedValue typed;
            try
            {
                typed = TypedValue.Of(value);
            }
            catch (IsomacException error)
            {
                var index = results.Count + count;
                throw new IsomacException(error.Code, $"value at index {index}: {error.Message}", index);
            }
            Reserve(typed.Bytes.Length);
            Buffer.BlockCopy(typed.Bytes, 0, data, length, typed.Bytes.Length);
            length += typed.Bytes.Length;
            return typed.Kind;
        }

        private void Reserve(int more)
        {
            if (more <= data.Length - length) return;
            Array.Resize(ref data, Math.Max(checked(length + more), Math.Min(2 * length, MostBytes)));
        }

        private unsafe void Flush()
        {
            if (output.Length < count * width) output = new byte[count * width];
            var outcomes = new Outcome[count];
            // Each array is at least as long as the column says, and is pinned until the results are read.
            fixed (byte* values = data, text = output)
            fixed (long* fences = offsets)
            fixed (Kind* types = kinds)
            {
                var column = new Column
                {
                    Data = (IntPtr)values,
                    Length = (UIntPtr)length,
                    Offsets = (IntPtr)fences,
                    Kinds = (IntPtr)types,
                    Count = (UIntPtr)count,
                    FirstIndex = (UIntPtr)results.Count,
                };
                Native.Check(
                    Native.isomac_pseudonymize_many(pseudonymizer, ref column, output, output.Size(), outcomes));
                var next = text;
                foreach (var outcome in outcomes)
                {
                    if (outcome == Outcome.Hashed)
                    {
                        // NULs fill the room behind an integer that has fewer digits than the longest.
                        var used = width;
                        while (next[used - 1] == 0) used--;
                        results.Add(Utf8.Strict.GetString(next, used));
                        next += width;
                    }
                    else
                    {
                        results.Add(outcome == Outcome.Empty ? "" : null);
                    }
                }
            }
            count = length = 0;
        }
    }
}

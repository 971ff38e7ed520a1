using System;
using System.Globalization;
using System.Numerics;

namespace Isomac
{
    /// <summary>A value as the C ABI takes it: a kind and bytes.</summary>
    internal struct TypedValue
    {
        public readonly Kind Kind;
        public readonly byte[] Bytes;

        private TypedValue(Kind kind, byte[] bytes)
        {
            Kind = kind;
            Bytes = bytes;
        }

        public static TypedValue Of(object value)
        {
            if (value == null || value is DBNull) return new TypedValue(Kind.Null, Array.Empty<byte>());
            if (value is string text) return new TypedValue(Kind.Text, Utf8.Bytes(text, "the value"));
            if (value is byte[] bytes) return new TypedValue(Kind.Bytes, bytes);
            if (value is bool boolean) return new TypedValue(Kind.Boolean, BitConverter.GetBytes(boolean));
            if (value is double || value is float)
            {
                return new TypedValue(Kind.Float, BitConverter.GetBytes(Convert.ToDouble(value)));
            }
            if (IsInteger(value)) return Of(Format(value, "D"));
            if (value is decimal number && number == decimal.Truncate(number)) return Of(new BigInteger(number));
            // Guid.Empty is what an unset Guid holds, so it would give all such rows one identity.
            if (value is Guid guid && guid != Guid.Empty) return Of(guid.ToString("D"));
            if (value is DateTime date && date.TimeOfDay == TimeSpan.Zero) return Of(date);
            // netstandard2.0 cannot name DateOnly.
            if (value.GetType().FullName == "System.DateOnly")
            {
                return Of(DateTime.ParseExact(Format(value, "yyyyMMdd"), "yyyyMMdd", CultureInfo.InvariantCulture));
            }
            var what = value is DateTime ? "DateTime with a time of day" : value.GetType().Name;
            if (value is decimal) what = "decimal with a fraction";
            if (value is Guid) what = "empty Guid";
            throw new IsomacException(
                ErrorCode.InvalidValue, $"this {what} has no agreed text; pass a string, an integer or a date");
        }

        public static bool IsInteger(object value) =>
            value is int || value is long || value is short || value is sbyte || value is BigInteger ||
            value is uint || value is ulong || value is ushort || value is byte;

        public static string Format(object value, string format) =>
            ((IFormattable)value).ToString(format, CultureInfo.InvariantCulture);

        private static TypedValue Of(DateTime date)
        {
            var bytes = new byte[3 * sizeof(int)];
            Buffer.BlockCopy(new[] { date.Year, date.Month, date.Day }, 0, bytes, 0, bytes.Length);
            return new TypedValue(Kind.Date, bytes);
        }
    }
}

using System;
using System.Collections;
using System.Collections.Generic;
using System.Text;

namespace Isomac
{
    /// <summary>Writes dictionaries, lists, strings, numbers, bools and null as compact JSON.</summary>
    internal sealed class JsonWriter
    {
        // A list that holds itself must not overflow the stack.
        private const int DeepestNesting = 128;

        private readonly StringBuilder json = new StringBuilder();
        private readonly Func<object, object> convert;

        private JsonWriter(Func<object, object> convert) => this.convert = convert;

        /// <summary>The JSON of a value, each part of which first goes through a conversion.</summary>
        public static string Write(object value, Func<object, object> convert)
        {
            var writer = new JsonWriter(convert);
            writer.Value(value, 0);
            return writer.json.ToString();
        }

        private void Value(object value, int depth)
        {
            if (depth > DeepestNesting) throw IsomacException.Invalid("a value is nested too deeply, or holds itself");
            value = convert(value);
            if (value == null) json.Append("null");
            else if (value is string text) Text(text);
            else if (value is bool boolean) json.Append(boolean ? "true" : "false");
            else if (TypedValue.IsInteger(value) || value is decimal) json.Append(TypedValue.Format(value, null));
            else if (value is double || value is float) Number(Convert.ToDouble(value));
            else if (value is IEnumerable<KeyValuePair<string, object>> fields) Fields(fields, depth + 1);
            else if (value is IDictionary dictionary) Fields(Entries(dictionary), depth + 1);
            else if (value is IEnumerable items) Items(items, depth + 1);
            else throw IsomacException.Invalid($"a {value.GetType().Name} has no form in JSON");
        }

        private void Number(double number)
        {
            var finite = !double.IsNaN(number) && !double.IsInfinity(number);
            if (!finite) throw IsomacException.Invalid("a number is not finite");
            json.Append(TypedValue.Format(number, "R"));
        }

        private void Text(string text)
        {
            json.Append('"');
            foreach (var unit in text)
            {
                if (unit < ' ') json.Append("\\u").Append(TypedValue.Format((int)unit, "x4"));
                else if (unit == '"' || unit == '\\') json.Append('\\').Append(unit);
                else json.Append(unit);
            }
            json.Append('"');
        }

        private void Fields(IEnumerable<KeyValuePair<string, object>> fields, int depth)
        {
            var start = json.Append('{').Length;
            foreach (var field in fields)
            {
                if (json.Length > start) json.Append(',');
                Text(field.Key);
                json.Append(':');
                Value(field.Value, depth);
            }
            json.Append('}');
        }

        private void Items(IEnumerable items, int depth)
        {
            var start = json.Append('[').Length;
            foreach (var item in items)
            {
                if (json.Length > start) json.Append(',');
                Value(item, depth);
            }
            json.Append(']');
        }

        private static IEnumerable<KeyValuePair<string, object>> Entries(IDictionary dictionary)
        {
            foreach (DictionaryEntry entry in dictionary)
            {
                var name = entry.Key as string ?? throw IsomacException.Invalid("a dictionary's keys must be strings");
                yield return new KeyValuePair<string, object>(name, entry.Value);
            }
        }
    }
}

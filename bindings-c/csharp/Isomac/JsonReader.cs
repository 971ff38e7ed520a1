using System;
using System.Collections.Generic;
using System.Globalization;
using System.Text;

namespace Isomac
{
    /// <summary>
    /// Reads the native library's results, which are always valid JSON; netstandard2.0 has no System.Text.Json.
    /// It gives Dictionary, List, string, long, double, bool and null.
    /// </summary>
    internal sealed class JsonReader
    {
        private readonly string json;
        private int at;

        private JsonReader(string json) => this.json = json;

        public static object Parse(string json) => new JsonReader(json).ReadValue();

        private object ReadValue()
        {
            switch (Peek())
            {
                case '"': return ReadString();
                case '{':
                    var fields = new Dictionary<string, object>();
                    ReadItems('}', () =>
                    {
                        var name = (string)ReadValue();
                        Peek();
                        at++;
                        fields[name] = ReadValue();
                    });
                    return fields;
                case '[':
                    var items = new List<object>();
                    ReadItems(']', () => items.Add(ReadValue()));
                    return items;
                default: return ReadWord();
            }
        }

        private char Peek()
        {
            while (char.IsWhiteSpace(json[at])) at++;
            return json[at];
        }

        private void ReadItems(char end, Action readItem)
        {
            at++;
            while (Peek() != end)
            {
                if (json[at] == ',') at++;
                readItem();
            }
            at++;
        }

        private string ReadString()
        {
            var text = new StringBuilder();
            for (at++; json[at] != '"'; at++)
            {
                if (json[at] != '\\')
                {
                    text.Append(json[at]);
                }
                else if (json[++at] == 'u')
                {
                    text.Append((char)Convert.ToUInt16(json.Substring(at + 1, 4), 16));
                    at += 4;
                }
                else
                {
                    text.Append("\"\\/\b\f\n\r\t"["\"\\/bfnrt".IndexOf(json[at])]);
                }
            }
            at++;
            return text.ToString();
        }

        private object ReadWord()
        {
            var start = at;
            while (at < json.Length && (char.IsLetterOrDigit(json[at]) || "+-.".IndexOf(json[at]) >= 0)) at++;
            var word = json.Substring(start, at - start);
            if (word == "null") return null;
            if (word == "true" || word == "false") return word == "true";
            var invariant = CultureInfo.InvariantCulture;
            if (long.TryParse(word, NumberStyles.AllowLeadingSign, invariant, out var integer)) return integer;
            return double.Parse(word, NumberStyles.Float, invariant);
        }
    }
}

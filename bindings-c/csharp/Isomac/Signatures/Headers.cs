using System;
using System.Collections;
using System.Collections.Generic;
using System.Collections.Specialized;
using System.Linq;

namespace Isomac
{
    /// <summary>HTTP headers in order. Names may be in any case, and may repeat.</summary>
    public sealed class Headers : IEnumerable<KeyValuePair<string, string>>
    {
        private readonly List<KeyValuePair<string, string>> pairs = new List<KeyValuePair<string, string>>();

        /// <summary>
        /// Copies headers whose values are strings or lists of them: ASP.NET Core's IHeaderDictionary, HttpClient's
        /// HttpHeaders, or a dictionary.
        /// </summary>
        public static Headers From<T>(IEnumerable<KeyValuePair<string, T>> headers)
        {
            if (headers == null) throw new ArgumentNullException(nameof(headers));
            var copy = new Headers();
            foreach (var header in headers) copy.AddAll(header.Key, header.Value);
            return copy;
        }

        /// <summary>Copies the headers of classic ASP.NET or HttpListener.</summary>
        public static Headers From(NameValueCollection headers)
        {
            if (headers == null) throw new ArgumentNullException(nameof(headers));
            var copy = new Headers();
            // By position, because WebHeaderCollection splits some values at commas when asked by name.
            for (var i = 0; i < headers.Count; i++) copy.AddAll(headers.GetKey(i), headers.GetValues(i));
            return copy;
        }

        /// <summary>Adds a header, beside any of the same name. One with a null name or value is skipped.</summary>
        public void Add(string name, string value)
        {
            if (name != null && value != null) pairs.Add(new KeyValuePair<string, string>(name, value));
        }

        /// <inheritdoc/>
        public IEnumerator<KeyValuePair<string, string>> GetEnumerator() => pairs.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        internal object ToPairs() => pairs.Select(pair => new[] { pair.Key, pair.Value });

        private void AddAll(string name, object value)
        {
            if (value is string text) Add(name, text);
            else if (TypedValue.IsInteger(value)) Add(name, TypedValue.Format(value, "D"));
            else if (value is IEnumerable values) foreach (var item in values) Add(name, item as string);
        }
    }
}

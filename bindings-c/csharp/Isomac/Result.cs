using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.Linq;

namespace Isomac
{
    /// <summary>What every operation's result has in common.</summary>
    public abstract class Result
    {
        internal static readonly DateTimeOffset Epoch = DateTimeOffset.FromUnixTimeSeconds(0);

        private readonly Dictionary<string, object> fields;
        private readonly ConcurrentDictionary<string, object> lists = new ConcurrentDictionary<string, object>();

        internal Result(object json) => fields = (Dictionary<string, object>)json;

        /// <summary>The result as JSON, with the field names that every language shares.</summary>
        public string ToJson() => JsonWriter.Write(fields, value => value);

        internal object Field(string name) => fields.TryGetValue(name, out var value) ? value : null;

        internal string Text(string name) => (string)Field(name);

        internal long Integer(string name) => (long)Field(name);

        // To the microsecond, which is as much as a double holds of a Unix time.
        internal DateTimeOffset? Time(string name) => Field(name) == null
            ? (DateTimeOffset?)null
            : Epoch.AddTicks((long)Math.Round(Convert.ToDouble(Field(name)) * 1e6) * 10);

        // Each is read once, or a loop over Findings[i] would take quadratic time.
        internal IReadOnlyList<T> List<T>(string name, Func<object, T> read) =>
            (T[])lists.GetOrAdd(name, _ => ((List<object>)Field(name)).Select(read).ToArray());

        internal IReadOnlyList<string> Texts(string name) => List(name, item => (string)item);

        internal IReadOnlyDictionary<string, T> Map<T>(string name, IEqualityComparer<string> names = null) =>
            ((Dictionary<string, object>)Field(name)).ToDictionary(pair => pair.Key, pair => (T)pair.Value, names);
    }
}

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
        private readonly ConcurrentDictionary<string, object> converted = new ConcurrentDictionary<string, object>();

        internal Result(object json) => fields = (Dictionary<string, object>)json;

        /// <summary>The result as JSON, with the field names that every language shares.</summary>
        public string ToJson() => JsonWriter.Write(fields, value => value);

        // Each is converted once, or a loop over Findings[i] would take quadratic time.
        internal T Read<T>(string name, Func<object, T> convert) =>
            (T)converted.GetOrAdd(name, _ => convert(fields.TryGetValue(name, out var json) ? json : null));

        // To the microsecond, which is as much as a double holds of a Unix time.
        internal static DateTimeOffset TimeOf(object json) =>
            Epoch.AddTicks((long)Math.Round(Convert.ToDouble(json) * 1e6) * 10);

        internal static IReadOnlyList<T> ListOf<T>(object json, Func<object, T> convert) =>
            ((List<object>)json)?.Select(convert).ToArray() ?? Array.Empty<T>();

        internal static IReadOnlyDictionary<string, T> MapOf<T>(
            object json, Func<object, T> convert, IEqualityComparer<string> names = null) =>
            ((Dictionary<string, object>)json ?? new Dictionary<string, object>())
                .ToDictionary(pair => pair.Key, pair => convert(pair.Value), names);
    }
}

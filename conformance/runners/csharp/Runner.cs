using System;
using System.Collections;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using Isomac;

/// <summary>Drives vector files through the installed package. Its arguments are a label and the files.</summary>
internal static class Runner
{
    // Fields that C# gives as a DateTimeOffset or a TimeSpan, under a name without the unit.
    private static readonly Dictionary<string, string> Renamed =
        new Dictionary<string, string> { { "created_unix", "created" }, { "age_seconds", "age" } };

    private static int Main(string[] arguments)
    {
        var vectors = arguments.Skip(1)
            .SelectMany(path => (List<object>)new Input(JsonReader.Parse(File.ReadAllText(path))).Take("cases"))
            .Cast<Dictionary<string, object>>()
            .ToList();
        // The library would print each warning that a vector earns.
        Library.Warning += _ => { };
        var failed = 0;
        foreach (var vector in vectors)
        {
            var faults = Operations.Routes.TryGetValue((string)vector["operation"], out var routes)
                ? routes.Select(route => Files.Among(vector, () => Fault(vector, route))).OfType<string>().ToArray()
                : new[] { "unknown operation " + vector["operation"] };
            foreach (var fault in faults) Console.WriteLine($"FAILED {vector["name"]}: {fault}");
            if (faults.Length > 0) failed++;
        }
        Console.WriteLine($"{arguments[0]}: {vectors.Count - failed} passed, {failed} failed");
        return failed == 0 && vectors.Count > 0 ? 0 : 1;
    }

    /// <summary>What went wrong on this route, or null.</summary>
    private static string Fault(Dictionary<string, object> vector, Func<Input, object> route)
    {
        var input = new Input(vector["input"]);
        try
        {
            var result = route(input);
            if (input.Unused.Any()) return "unknown input " + input.Unused.First();
            if (vector.TryGetValue("result", out var expected) && Holds(expected, result)) return null;
            return "gave " + ((result as Result)?.ToJson() ?? result);
        }
        catch (IsomacException error)
        {
            var expected = vector.TryGetValue("error", out var code) && error.CodeName.Equals(code);
            return expected ? null : $"{error.CodeName}: {error.Message}";
        }
    }

    /// <summary>An object may have more fields than its vector lists. Each is read from a typed property.</summary>
    private static bool Holds(object expected, object actual)
    {
        if (expected == null || actual == null) return expected == actual;
        if (expected is Dictionary<string, object> fields) return fields.All(field => HasField(actual, field));
        if (expected is List<object> items)
        {
            var actualItems = ((IEnumerable)actual).Cast<object>().ToList();
            return items.Count == actualItems.Count && items.Zip(actualItems, Holds).All(same => same);
        }
        if (actual is DateTimeOffset time) return Input.ReadTime(expected) == time;
        if (actual is TimeSpan span) return Input.Seconds(expected) == span;
        return expected.Equals(actual is int narrow ? (long)narrow : actual);
    }

    private static bool HasField(object actual, KeyValuePair<string, object> field)
    {
        if (actual is IDictionary map) return map.Contains(field.Key) && Holds(field.Value, map[field.Key]);
        var name = Renamed.TryGetValue(field.Key, out var shorter) ? shorter : field.Key;
        var property = actual.GetType().GetProperty(Input.PropertyName(name));
        return property != null && Holds(field.Value, property.GetValue(actual));
    }
}

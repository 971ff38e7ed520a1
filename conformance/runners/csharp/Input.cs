using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Numerics;
using System.Text;
using Isomac;

/// <summary>Turns the inputs of a vector into what a C# program would pass. Each field is taken once.</summary>
internal sealed class Input
{
    private readonly Dictionary<string, object> fields;

    public Input(object json) =>
        fields = new Dictionary<string, object>((Dictionary<string, object>)json ?? new Dictionary<string, object>());

    public IEnumerable<string> Unused => fields.Keys;

    public object Take(string name)
    {
        fields.TryGetValue(name, out var json);
        fields.Remove(name);
        return json;
    }

    public T Take<T>(string name) => (T)As(typeof(T), Take(name));

    public string Text(string name) => Take<string>(name);

    public IEnumerable<string> Texts(string name) => Take<IEnumerable<string>>(name);

    public object Body(string name) => ReadBody(Take(name));

    public object Value() => ReadValue(Take("value"));

    public object[] Values() => Items(Take("values")).Select(ReadValue).ToArray();

    /// <summary>A job's rules. Their keys stay behind, for the job's options.</summary>
    public TableRules Rules()
    {
        var rules = new Input(Take("rules"));
        var options = rules.Take<PseudonymizerOptions>("options");
        var source = rules.Take("rules_file") is string path ? TableRules.FromFile(path)
            : rules.Take("rules_toml") is string toml ? TableRules.FromToml(toml)
            : rules.Take<RuleSet>("rules") is RuleSet set ? TableRules.Define(set)
            : true.Equals(rules.Take("all")) ? TableRules.ForAllColumns(options)
            : TableRules.ForColumns(rules.Texts("columns"), options);
        foreach (var field in rules.fields) fields.Add(field.Key, field.Value);
        return source;
    }

    /// <summary>All the fields that are left, each set on the property of its name.</summary>
    public T Rest<T>() => (T)Rest(typeof(T));

    public static string PropertyName(string field) =>
        string.Concat(field.Split('_').Select(word => char.ToUpperInvariant(word[0]) + word.Substring(1)));

    private object Rest(Type type)
    {
        var options = Activator.CreateInstance(type);
        foreach (var name in fields.Keys.ToArray())
        {
            var forEach = fields[name] is List<object> ? type.GetProperty(PropertyName(name) + "ForEach") : null;
            var property = forEach ?? type.GetProperty(PropertyName(name));
            if (property == null) throw new MissingMemberException(type.Name, name);
            property.SetValue(options, As(property.PropertyType, Take(name)));
        }
        return options;
    }

    private static object As(Type type, object json)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (json == null || type == typeof(string) || type == typeof(bool)) return json;
        if (type.IsPrimitive) return Convert.ChangeType(json, type);
        if (type == typeof(byte[])) return ReadBytes(json);
        if (type == typeof(object)) return ReadBody(json);
        if (type == typeof(Key)) return ReadKey(json);
        if (type == typeof(Key[])) return Items(json).Select(ReadKey).ToArray();
        if (type == typeof(Headers)) return ReadHeaders(json);
        if (type.IsGenericType) return ReadCollection(type.GetGenericArguments(), json);
        if (type == typeof(TimeSpan)) return Seconds(json);
        if (type == typeof(DateTimeOffset)) return ReadTime(json);
        if (type == typeof(WebhookScheme) && json is string name) return (WebhookScheme)name;
        if (type == typeof(ColumnRule) && json is string action) return (ColumnRule)action;
        return new Input(json).Rest(type);
    }

    private static object ReadCollection(Type[] types, object json)
    {
        if (types.Length == 1)
        {
            var list = (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(types));
            foreach (var item in Items(json)) list.Add(As(types[0], item));
            return list;
        }
        var map = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(types));
        foreach (var pair in (Dictionary<string, object>)json) map.Add(pair.Key, As(types[1], pair.Value));
        return map;
    }

    public static TimeSpan Seconds(object json) =>
        TimeSpan.FromTicks((long)Math.Round(Convert.ToDouble(json) * 1e6) * 10);

    public static DateTimeOffset ReadTime(object json) => json is string text
        ? DateTimeOffset.Parse(text, CultureInfo.InvariantCulture)
        : DateTimeOffset.FromUnixTimeSeconds(0) + Seconds(json);

    private static List<object> Items(object json) => (List<object>)json;

    private static Key ReadKey(object json)
    {
        var key = new Input(json);
        return Key.Parse(key.Text("secret"), key.Text("format") ?? "text");
    }

    private static Headers ReadHeaders(object json)
    {
        if (json is Dictionary<string, object> byName) return Headers.From(byName);
        var pairs = Items(json).Select(Items);
        return Headers.From(pairs.Select(pair => new KeyValuePair<string, object>((string)pair[0], pair[1])));
    }

    private static object ReadBody(object json)
    {
        if (json == null) return null;
        var body = new Input(json);
        return body.Take("parsed") ?? body.Take("text") ?? ReadBytes(json);
    }

    public static byte[] ReadBytes(object json)
    {
        var bytes = new Input(json);
        if (bytes.Take("text") is string text) return Encoding.UTF8.GetBytes(text);
        if (bytes.Take("base64") is string base64) return Convert.FromBase64String(base64);
        var hex = bytes.Text("hex");
        return Enumerable.Range(0, hex.Length / 2).Select(i => Convert.ToByte(hex.Substring(2 * i, 2), 16)).ToArray();
    }

    private static object ReadValue(object json)
    {
        if (!(json is Dictionary<string, object>)) return json;
        var value = new Input(json);
        var invariant = CultureInfo.InvariantCulture;
        if (value.Take("integer") is string digits)
        {
            return long.TryParse(digits, out var narrow) ? narrow : (object)BigInteger.Parse(digits, invariant);
        }
        if (value.Take("float") is string number)
        {
            return double.Parse(number.Replace("nan", "NaN").Replace("inf", "Infinity"), invariant);
        }
        if (value.Take("date") is string date) return DateTime.ParseExact(date, "yyyy-MM-dd", invariant);
        if (value.Take("utf16") is List<object> units) return new string(units.Select(Convert.ToChar).ToArray());
        return ReadBytes(json);
    }
}

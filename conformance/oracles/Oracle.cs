// Recomputes the results in the given vector files on the .NET class library alone.

using System;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Numerics;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using System.Web.Script.Serialization;
using Json = System.Collections.Generic.Dictionary<string, object>;

static class Oracle
{
    static readonly JavaScriptSerializer Serializer = new JavaScriptSerializer();

    static int Main(string[] paths)
    {
        List<Json> cases = paths
            .SelectMany(path => (object[])((Json)Serializer.DeserializeObject(File.ReadAllText(path)))["cases"])
            .Cast<Json>().Where(vector => vector.ContainsKey("result")).ToList();
        // A stated difference must be real, so that the note cannot go stale.
        List<Json> failed = cases
            .Where(vector => Agrees(vector) == Get(vector, "differs", new Json()).ContainsKey("csharp")).ToList();
        failed.ForEach(vector => Console.WriteLine("FAILED " + vector["name"]));
        Console.WriteLine($"csharp-oracle: {cases.Count - failed.Count} passed, {failed.Count} failed");
        return failed.Count == 0 && cases.Count > 0 ? 0 : 1;
    }

    static bool Agrees(Json vector)
    {
        try
        {
            object result = Compute((string)vector["operation"], (Json)vector["input"]);
            return Serializer.Serialize(result) == Serializer.Serialize(vector["result"]);
        }
        catch (NotSupportedException)
        {
            return false;
        }
    }

    static object Compute(string operation, Json given)
    {
        if (operation == "normalize") return Normalize((string)given["text"], (string)given["steps"]);
        Json spec = (Json)given["key"], options = Get(given, "options", given);
        byte[] key = Decode((string)spec["secret"], Get(spec, "format", "text"));
        switch (operation)
        {
            case "hmac":
                KeyValuePair<string, object> message = ((Json)given["message"]).Single();
                return EncodedMac(key, Decode((string)message.Value, message.Key), options);
            case "verify": return Same((string)Compute("hmac", given), (string)given["tag"], options);
            case "fingerprint": return Hex(Subkey(key, "fingerprint")).Substring(0, 16);
            case "pseudonym": return ((object[])given["values"]).Select(v => Pseudonym(key, options, v)).ToArray();
            case "verify_pseudonym":
                return Same(Pseudonym(key, options, given["value"]), (string)given["pseudonym"], options);
            case "date_shift": return DateShift(key, (string)given["person"], Get(given, "range", 365));
            case "uid": return Uid(key, (string)given["original"]);
            default: throw new ArgumentException("unknown operation " + operation);
        }
    }

    static T Get<T>(Json json, string name, T otherwise) => json.ContainsKey(name) ? (T)json[name] : otherwise;

    static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    static string Hex(byte[] bytes) => string.Concat(bytes.Select(b => b.ToString("x2")));

    static BigInteger BigEndian(IEnumerable<byte> bytes) => new BigInteger(bytes.Reverse().Append((byte)0).ToArray());

    static byte[] Decode(string text, string format)
    {
        switch (format)
        {
            case "hex":
                return Regex.Matches(text, "[0-9a-fA-F]{2}").Cast<Match>().Select(m => Convert.ToByte(m.Value, 16)).ToArray();
            case "base64":
                text = text.Replace('-', '+').Replace('_', '/');
                return Convert.FromBase64String(text.PadRight((text.Length + 3) / 4 * 4, '='));
            case "passphrase": return SHA256.Create().ComputeHash(Utf8(text));
            default: return Utf8(text);
        }
    }

    static string Normalize(string text, string steps) =>
        steps.Split(new[] { '+' }, StringSplitOptions.RemoveEmptyEntries).Aggregate(text, Step);

    static string Step(string text, string name)
    {
        switch (name)
        {
            case "ssn": return Normalize(text, "strip-punctuation+squeeze+trim");
            case "name": return Normalize(text, "upper+trim");
            case "email": return Normalize(text, "trim+lower");
            case "trim": return text.Trim();
            case "upper": return text.ToUpperInvariant();
            case "lower": return text.ToLowerInvariant();
            case "nfc": return text.Normalize(NormalizationForm.FormC);
            case "nfkc": return text.Normalize(NormalizationForm.FormKC);
            case "digits": return Regex.Replace(text, "[^0-9]", "");
            case "strip-punctuation": return Regex.Replace(text, @"[!-/:-@\[-`{-~]", "");
            case "strip-accents": return Regex.Replace(text.Normalize(NormalizationForm.FormD), @"\p{Mn}", "").Normalize();
            case "squeeze": return Regex.Replace(text, " +", " ");
            default: throw new ArgumentException("unknown step " + name);
        }
    }

    static byte[] Mac(byte[] key, byte[] message, string algorithm = "sha256")
    {
        string name = "HMAC" + Regex.Replace(algorithm.ToUpperInvariant(), "^HMAC|[-_]", "");
        using (HMAC mac = HMAC.Create(name) ?? throw new NotSupportedException(name))
        {
            mac.Key = key;
            return mac.ComputeHash(message);
        }
    }

    static byte[] Subkey(byte[] key, string info) => Mac(Mac(Utf8("isomac/v1"), key), Utf8(info + "\u0001"));

    static string EncodedMac(byte[] key, byte[] message, Json options)
    {
        byte[] tag = Mac(key, message, Get(options, "algorithm", "sha256"));
        switch (Get(options, "encoding", "hex"))
        {
            case "hex": return Hex(tag);
            case "hex-upper": return Hex(tag).ToUpperInvariant();
            case "base64": return Convert.ToBase64String(tag);
            case "int63": return (BigEndian(tag.Take(8)) >> 1).ToString();
            case "int53": return (BigEndian(tag.Take(8)) >> 11).ToString();
            case "uuid": return new Guid(Hex(Version8(tag))).ToString();
            default: return Convert.ToBase64String(tag).Replace('+', '-').Replace('/', '_').TrimEnd('=');
        }
    }

    static byte[] PlainValue(object value)
    {
        if (value is bool) return Utf8((bool)value ? "true" : "false");
        if (!(value is Json)) return value == null ? null : Utf8((string)value);
        KeyValuePair<string, object> typed = ((Json)value).Single();
        string text = (string)typed.Value;
        if (typed.Key != "float") return Decode(text, typed.Key);
        CultureInfo invariant = CultureInfo.InvariantCulture;
        return text == "nan" ? null : Utf8(((long)double.Parse(text, invariant)).ToString(invariant));
    }

    static string Pseudonym(byte[] key, Json options, object value)
    {
        byte[] message = PlainValue(value);
        if (message == null) return null;
        if (options.ContainsKey("normalize"))
            message = Utf8(Normalize(Encoding.UTF8.GetString(message), (string)options["normalize"]));
        if (string.IsNullOrWhiteSpace(Encoding.UTF8.GetString(message))) return "";
        if (options.ContainsKey("domain")) key = Subkey(key, "domain:" + options["domain"]);
        string tag = EncodedMac(key, message, options);
        return Get(options, "prefix", "") + tag.Substring(0, Get(options, "length", tag.Length));
    }

    static bool Same(string ours, string theirs, Json options)
    {
        bool hex = Get(options, "encoding", "hex").StartsWith("hex", StringComparison.Ordinal);
        return !string.IsNullOrEmpty(ours) && theirs.StartsWith(Get(options, "prefix", ""), StringComparison.Ordinal)
            && string.Equals(ours, theirs, hex ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);
    }

    static long? DateShift(byte[] key, string person, long days)
    {
        if (string.IsNullOrWhiteSpace(person)) return null;
        long n = (long)(BigEndian(Mac(Subkey(key, "date-shift"), Utf8(person.Trim())).Take(8)) % (2 * days));
        return n < days ? n - days : n - days + 1;
    }

    static string Uid(byte[] key, string original) =>
        "2.25." + BigEndian(Version8(Mac(Subkey(key, "dicom-uid"), Utf8(original))));

    static byte[] Version8(byte[] tag)
    {
        tag[6] = (byte)(tag[6] & 0x0F | 0x80);
        tag[8] = (byte)(tag[8] & 0x3F | 0x80);
        return tag.Take(16).ToArray();
    }
}

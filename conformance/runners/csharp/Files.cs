using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;

/// <summary>The files that a vector runs among, and those that it must leave.</summary>
internal static class Files
{
    /// <summary>Runs a check in a fresh folder that holds the vector's files. Gives what went wrong, or null.</summary>
    public static string Among(Dictionary<string, object> vector, Func<string> check)
    {
        var home = Directory.GetCurrentDirectory();
        var folder = Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), Path.GetRandomFileName()));
        Directory.SetCurrentDirectory(folder.FullName);
        try
        {
            foreach (var file in Part(vector, "files"))
            {
                new FileInfo(file.Key).Directory.Create();
                File.WriteAllBytes(file.Key, Input.ReadBytes(file.Value));
            }
            var fault = check();
            var wrong = Part(vector, "outputs").Where(output => !IsAsStated(output.Key, output.Value));
            return fault ?? wrong.Select(output => "wrong output " + output.Key).FirstOrDefault();
        }
        finally
        {
            Directory.SetCurrentDirectory(home);
            folder.Delete(recursive: true);
        }
    }

    private static Dictionary<string, object> Part(Dictionary<string, object> vector, string name) =>
        vector.TryGetValue(name, out var part) ? (Dictionary<string, object>)part : new Dictionary<string, object>();

    private static bool IsAsStated(string path, object json)
    {
        if (json == null || !File.Exists(path)) return json == null && !File.Exists(path) && !Directory.Exists(path);
        var stated = new Input(json);
        var content = Encoding.UTF8.GetString(File.ReadAllBytes(path));
        if (stated.Text("text") is string whole) return content == whole;
        return stated.Texts("holds").All(content.Contains) && !stated.Texts("lacks").Any(content.Contains);
    }
}

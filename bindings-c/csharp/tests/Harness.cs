using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using Isomac;

/// <summary>
/// Runs each public method of the classes that derive from it; no test framework comes without NuGet's feed.
/// </summary>
internal abstract class Harness
{
    // HMACHasher's published pseudonyms under the passphrase fakedata.
    protected const string Of123456789 = "a69ecf70cab21fdc100165faceaf87f04d0b9fb50d4dc627b04d7e5554a38bc0";
    protected const string OfJohn = "a0c82465bc168bfc72b7e4aab39bfa74debfa4b785f16976eb0248455be03d14";

    protected static readonly Key Fakedata = Key.Passphrase("fakedata");

    private string folder;

    /// <summary>A path in this test's own folder.</summary>
    protected string InFolder(string name) => Path.Combine(folder, name);

    protected static void Equal<T>(T expected, T actual)
    {
        if (!Equals(expected, actual)) throw new Exception($"expected {expected}, but got {actual}");
    }

    protected static void Same<T>(IEnumerable<T> actual, params T[] expected)
    {
        if (!expected.SequenceEqual(actual)) throw new Exception("got " + string.Join(", ", actual));
    }

    protected static void True(bool condition) => Equal(true, condition);

    protected static T Throws<T>(Action action) where T : Exception
    {
        try
        {
            action();
        }
        catch (T error)
        {
            return error;
        }
        throw new Exception("expected a " + typeof(T).Name);
    }

    protected static IsomacException Fails(ErrorCode code, Action action)
    {
        var error = Throws<IsomacException>(action);
        Equal(code, error.Code);
        return error;
    }

    private static int Main(string[] arguments)
    {
        const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly;
        var tests = typeof(Harness).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Harness)))
            .SelectMany(type => type.GetMethods(Own))
            .ToList();
        var failed = tests.Count(test => !Passes(test));
        // Finalizers free the handles that the tests dropped, those of failed calls included.
        GC.Collect();
        GC.WaitForPendingFinalizers();
        Console.WriteLine($"{arguments[0]}: {tests.Count - failed} passed, {failed} failed");
        return failed == 0 && tests.Count > 0 ? 0 : 1;
    }

    private static bool Passes(MethodInfo test)
    {
        var instance = (Harness)Activator.CreateInstance(test.DeclaringType);
        instance.folder = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        Directory.CreateDirectory(instance.folder);
        try
        {
            test.Invoke(instance, null);
            return true;
        }
        catch (TargetInvocationException error)
        {
            Console.WriteLine($"FAILED {test.Name}: {error.InnerException}");
            return false;
        }
        finally
        {
            Directory.Delete(instance.folder, recursive: true);
        }
    }
}

// Prints every public member of an assembly, with its parameters' names.

using System;
using System.Linq;
using System.Reflection;

static class Surface
{
    const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    static void Main(string[] arguments)
    {
        foreach (Type type in Assembly.LoadFrom(arguments[0]).GetExportedTypes())
        {
            Console.WriteLine($"{type} : {type.BaseType}");
            foreach (FieldInfo field in type.GetFields(Declared)) Console.WriteLine($"{type}: {field}");
            foreach (MethodBase method in type.GetMembers(Declared).OfType<MethodBase>())
            {
                string names = string.Join(", ", method.GetParameters().Select(p => p.Name + (p.IsOptional ? "?" : "")));
                Console.WriteLine($"{type}: {method} {names}".TrimEnd());
            }
        }
    }
}

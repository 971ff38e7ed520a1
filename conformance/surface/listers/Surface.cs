// Prints every public member of an assembly, with its parameters' names. A type lists what it inherits too, so that
// moving a member into a base class changes no line.

using System;
using System.Linq;
using System.Reflection;

static class Surface
{
    const BindingFlags Public =
        BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.FlattenHierarchy;

    static void Main(string[] arguments)
    {
        Assembly assembly = Assembly.LoadFrom(arguments[0]);
        foreach (Type type in assembly.GetExportedTypes())
        {
            for (Type kind = type; kind != null; kind = kind.BaseType) Console.WriteLine($"{type} is a {kind}");
            foreach (Type contract in type.GetInterfaces()) Console.WriteLine($"{type} is a {contract}");
            foreach (MemberInfo member in type.GetMembers(Public).Where(m => m.DeclaringType.Assembly == assembly))
            {
                if (member is FieldInfo field) Print(type, field);
                if (member is MethodBase method) Print(type, method);
            }
        }
    }

    static void Print(Type type, FieldInfo field)
    {
        string number = type.IsEnum && field.IsLiteral ? $" = {field.GetRawConstantValue()}" : "";
        Console.WriteLine($"{type}: {field}{number}");
    }

    static void Print(Type type, MethodBase method)
    {
        string names = string.Join(", ", method.GetParameters().Select(p => p.Name + (p.IsOptional ? "?" : "")));
        Console.WriteLine($"{type}: {(method.IsStatic ? "static " : "")}{method} {names}".TrimEnd());
    }
}

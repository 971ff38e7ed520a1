using System;
using Isomac;

internal static class Pseudonymize
{
    private static void Main()
    {
        using (var key = Key.Passphrase("fakedata")) // in real use: Key.Load("env:NAME")
        using (var ssn = new Pseudonymizer(key, new PseudonymizerOptions { Normalize = "ssn" }))
        {
            Console.WriteLine(ssn.One("123-45-6789")); // a69ecf70cab21fdc…
        }
    }
}

using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using Isomac;

/// <summary>Warnings, errors that name options, and the values that every language shares.</summary>
internal sealed class BridgeTests : Harness
{
    public void ALeakGoesToStandardErrorUnlessAHandlerTakesIt()
    {
        var handled = new List<string>();
        True(PrintedByALeakyJob().Contains("\"ssn\""));
        Library.Warning += handled.Add;
        var printed = PrintedByALeakyJob();
        Library.Warning -= handled.Add;
        True(printed == "" && handled.Any(warning => warning.Contains("\"ssn\"")));
    }

    public void AnErrorNamesItsOptionsAsCSharpSpellsThem()
    {
        var error = Fails(ErrorCode.InvalidArgument, () => Requests.Sign(SchemeNames.AzureApim, "a2V5", "id", null));
        Same(error.Options, "ExpiresIn", "ExpiresAt");
        True(error.Message.Contains("`ExpiresIn`"));
    }

    public void AGuidIsItsLowerCaseTextAndAWholeDecimalAnInteger()
    {
        var plain = new Pseudonymizer(Fakedata);
        var text = "0f8fad5b-d9cb-469f-a165-70867728950e";
        var values = new object[] { new Guid(text.ToUpperInvariant()), 123456789.00m, decimal.Negate(0.0m) };
        Same(plain.Many(values), plain.One(text), Of123456789, plain.One("0"));
    }

    private string PrintedByALeakyJob()
    {
        var standardError = Console.Error;
        var printed = new StringWriter();
        Console.SetError(printed);
        try
        {
            var rules = TableRules.ForColumns(new[] { "name" });
            Tables.Pseudonymize("inputs/people.csv", InFolder("out.csv"), rules, new TableOptions { Key = Fakedata });
            return printed.ToString();
        }
        finally
        {
            Console.SetError(standardError);
        }
    }
}

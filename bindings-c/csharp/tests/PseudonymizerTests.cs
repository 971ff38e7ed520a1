using System;
using System.Globalization;
using System.Linq;
using System.Threading.Tasks;
using Isomac;

internal sealed class PseudonymizerTests : Harness
{
    private readonly Pseudonymizer plain = new Pseudonymizer(Fakedata);

    public void NumbersAndDatesIgnoreTheCulture()
    {
        var before = CultureInfo.CurrentCulture;
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        odd.NumberFormat.NegativeSign = "−";
        CultureInfo.CurrentCulture = odd;
        var results = plain.Many(new object[] { -7, 123456789u, 123456789.0, new DateOnly(), DBNull.Value });
        CultureInfo.CurrentCulture = before;
        Same(results, plain.One("-7"), Of123456789, Of123456789, plain.One("2024-02-29"), null);
        Same(plain.Many(new int?[] { 123456789, null }), Of123456789, null);
    }

    public void AValueWithNoAgreedTextIsRefused()
    {
        var morning = new DateTime(2024, 1, 1, 9, 0, 0);
        foreach (var value in new object[] { Guid.Empty, 1.5m, 'c', DayOfWeek.Friday, morning })
        {
            Equal(1, Fails(ErrorCode.InvalidValue, () => plain.Many(new[] { "fine", value })).Index);
        }
    }

    public void ALongBatchKeepsItsOrderAndCountsErrorsFromItsStart()
    {
        var values = Enumerable.Repeat<object>("JOHN", 70000).ToArray();
        values[65535] = values[69999] = "123456789";
        values[65536] = null;
        var results = plain.Many(values.Select(value => value));
        var samples = new[] { 0, 65535, 65536, 65537, 69999 }.Select(i => results[i]);
        Same(samples, OfJohn, Of123456789, null, OfJohn, Of123456789);
        foreach (var bad in new object[] { 1.5, new object() })
        {
            values[69999] = bad;
            var error = Fails(ErrorCode.InvalidValue, () => plain.Many(values));
            True(error.Index == 69999 && error.Message.StartsWith("value at index 69999: ", StringComparison.Ordinal));
        }
    }

    public void ABatchHoldsLongAndWideText()
    {
        var values = new[] { new string('a', 5000), "Ł", new string('é', 5000), "JOHN" };
        Same(plain.Many(values), values.Select(value => Hmac.Compute(Fakedata, value).ToString()).ToArray());
        Same(plain.Many(new string[0]));
        var prefixed = new Pseudonymizer(Fakedata, new PseudonymizerOptions { Prefix = "é-", Length = 16 });
        Same(prefixed.Many(new[] { " ", "JOHN" }), "", "é-" + OfJohn.Substring(0, 16));
    }

    public void OptionsThatCWouldMisreadAreRefused()
    {
        Fails(ErrorCode.InvalidLength, () => new Pseudonymizer(Fakedata, new PseudonymizerOptions { Length = 0 }));
        Fails(ErrorCode.InvalidArgument, () => new Pseudonymizer(Fakedata, new PseudonymizerOptions { Threads = -1 }));
        Fails(ErrorCode.InvalidArgument, () => new Pseudonymizer(Fakedata, new PseudonymizerOptions { Domain = "\0" }));
    }

    public void ThreadsShareAPseudonymizer() => Parallel.For(0, 100, i =>
    {
        Same(plain.Many(new[] { "JOHN" }), OfJohn);
        Equal(i, Fails(ErrorCode.InvalidValue, () => plain.Many(new double[i].Concat(new[] { 0.5 }))).Index);
    });

    public void OlderKeysVerifyButNeverPseudonymize()
    {
        var current = Key.Generate();
        var rotating = new Pseudonymizer(current, new PseudonymizerOptions { OlderKeys = new[] { Fakedata } });
        var found = rotating.Match("JOHN", OfJohn);
        True(rotating.Verify("JOHN", OfJohn) && found.KeyIndex == 1 && found.KeyFingerprint == Fakedata.Fingerprint);
        Equal(Hmac.Compute(current, "JOHN").ToString(), found.CurrentPseudonym);
        Equal(null, rotating.Match("JOHN", null));
    }
}

namespace System
{
    /// <summary>Stands in for the type of .NET 6, which these runtimes lack.</summary>
    internal struct DateOnly : IFormattable
    {
        public string ToString(string format, IFormatProvider provider) =>
            new DateTime(2024, 2, 29).ToString(format, provider);
    }
}

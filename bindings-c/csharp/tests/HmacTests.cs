using System;
using System.IO;
using System.Linq;
using System.Text;
using Isomac;

internal sealed class HmacTests : Harness
{
    public void ThePackageAndItsLibraryHaveOneVersion() =>
        Equal(typeof(Key).Assembly.GetName().Version.ToString(3), Library.Version);

    public void ADisposedKeyIsRefusedButWhatItMadeLivesOn()
    {
        var key = Key.Passphrase("fakedata");
        var pseudonymizer = new Pseudonymizer(key);
        key.Dispose();
        key.Dispose();
        Equal($"Key({Fakedata.Fingerprint})", key.ToString());
        Throws<ObjectDisposedException>(() => Hmac.Compute(key, "message"));
        Throws<ObjectDisposedException>(() => Values.Uid(key, "1.2"));
        Throws<ObjectDisposedException>(() => key.Expose());
        Equal(OfJohn, pseudonymizer.One("JOHN"));
        pseudonymizer.Dispose();
        Throws<ObjectDisposedException>(() => pseudonymizer.Many(new[] { "JOHN" }));
    }

    public void KeysAreGeneratedAndLoaded()
    {
        Same(new[] { Key.Generate(), Key.Generate() }.Select(key => key.Expose().Length), 32, 32);
        True(Key.Generate().Fingerprint != Key.Generate().Fingerprint);
        Environment.SetEnvironmentVariable("ISOMAC_KEY", "6869");
        Same(Key.Load(format: "hex").Expose(), (byte)'h', (byte)'i');
        Environment.SetEnvironmentVariable("ISOMAC_KEY", null);
        Fails(ErrorCode.KeyUnavailable, () => Key.Load());
        Fails(ErrorCode.KeyUnavailable, () => Key.Load("env:"));
        File.WriteAllText(InFolder("clé.txt"), "fakedata\r\n", Encoding.UTF8);
        Equal(OfJohn, Hmac.Compute(Key.Load("file:" + InFolder("clé.txt"), "passphrase"), "JOHN").ToString());
    }

    public void AVariableThatWasRemovedGivesNoKey()
    {
        // The process started with this one, so native code still sees it.
        var path = Environment.GetEnvironmentVariable("PATH");
        Environment.SetEnvironmentVariable("PATH", null);
        Fails(ErrorCode.KeyUnavailable, () => Key.Load("env:PATH"));
        Environment.SetEnvironmentVariable("PATH", path);
    }

    public void ALoneSurrogateIsRefusedWithoutBeingQuoted()
    {
        var text = "Jos" + (char)0xD800;
        var calls = new Action[]
        {
            () => Key.Text(text),
            () => Hmac.Compute(Fakedata, text),
            () => new Hmac(Fakedata).Update(text),
            () => new Pseudonymizer(Fakedata, new PseudonymizerOptions { Domain = text }),
            () => Values.Normalize(text, "trim"),
            () => Jwt.Sign(Fakedata, text),
        };
        foreach (var call in calls) True(!Fails(ErrorCode.IllFormedText, call).ToString().Contains("Jos"));
    }

    public void OnlyTheWholeTagMatches()
    {
        var tag = Hmac.Compute(Fakedata, "JOHN");
        True(tag.Matches(OfJohn.ToUpperInvariant()) && tag.Matches(tag.ToArray()));
        True(!tag.Matches(tag.ToArray().Take(31).ToArray()) && !tag.Equals(Hmac.Compute(Fakedata, "JANE")));
        foreach (var wrong in new[] { null, "", OfJohn + "\0", OfJohn + (char)0xD800 }) True(!tag.Matches(wrong));
    }

    public void AStreamIsCopiedAndFedFromAStream()
    {
        using (var mac = new Hmac(Fakedata).Update("JO").Update(new byte[0]))
        using (var copy = mac.Clone())
        {
            mac.Update("other");
            Equal(OfJohn, copy.Update(new MemoryStream(Encoding.ASCII.GetBytes("HN"))).GetTag().ToString());
            Throws<ArgumentOutOfRangeException>(() => mac.Update(new byte[4], 2, 3));
            Throws<ArgumentOutOfRangeException>(() => mac.Update(new byte[4], 2, int.MaxValue));
        }
    }

    public void APathIsNeverCutShort()
    {
        File.WriteAllText(InFolder("name"), "JOHN");
        Fails(ErrorCode.InvalidArgument, () => Hmac.ComputeFile(Fakedata, InFolder("name") + "\0.png"));
        Fails(ErrorCode.Io, () => Hmac.ComputeFile(Fakedata, InFolder("absent")));
    }
}

using System;
using System.Collections;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Net;
using System.Net.Http;
using System.Text;
using Isomac;

internal sealed class SignatureTests : Harness
{
    // GitHub's published example.
    private const string Secret = "It's a Secret to Everybody";
    private const string Body = "Hello, World!";
    private const string Name = "X-Hub-Signature-256";
    private const string Signature = "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17";

    private static readonly Dictionary<string, string> Plain = new Dictionary<string, string> { { Name, Signature } };

    public void HeadersComeAsEachFrameworkHandsThemOver()
    {
        var secrets = new[] { "an older secret", Secret };
        IDictionary<string, StringValues> aspNetCore = new Dictionary<string, StringValues>
        {
            { Name.ToLowerInvariant(), new StringValues(Signature) }, { "Accept", new StringValues("a", "b") },
        };
        var client = new HttpRequestMessage { Headers = { { Name, Signature } } };
        Equal(1, Webhooks.Verify("github", secrets, aspNetCore, Body).KeyIndex);
        Equal(1, Webhooks.Verify("github", secrets, client.Headers, Body).KeyIndex);
        Equal(1, Webhooks.Verify("github", secrets, new WebHeaderCollection { { Name, Signature } }, Body).KeyIndex);
    }

    public void AStreamIsReadFromItsStartAndLeftWhereItWas()
    {
        var bytes = Encoding.ASCII.GetBytes(Body);
        var stream = new MemoryStream(bytes) { Position = 5 };
        Webhooks.Verify("github", Secret, Plain, stream);
        Equal(5, stream.Position);
        var segment = new ArraySegment<byte>(bytes.Concat(bytes).ToArray(), bytes.Length, bytes.Length);
        Equal(Signature, Webhooks.Sign("github", Secret, segment).Headers[Name.ToLowerInvariant()]);
    }

    public void OnlyTheSendersFaultsAreRejections()
    {
        var refused = Throws<VerificationException>(() => Webhooks.Verify("github", Secret, Plain, Body + "\n"));
        Equal(ErrorCode.Mismatch, refused.Code);
        var mistakes = new[]
        {
            Fails(ErrorCode.ParsedBody, () => Webhooks.Verify("github", Secret, Plain, new { Hello = "World" })),
            Fails(ErrorCode.ParsedBody, () => Webhooks.Verify("github", Secret, Plain, null)),
            Fails(ErrorCode.EmptyKey, () => Webhooks.Verify("github", (string)null, Plain, Body)),
        };
        True(!mistakes.OfType<VerificationException>().Any());
    }

    public void ATokenCarriesADictionary()
    {
        var expiry = DateTimeOffset.FromUnixTimeSeconds(1700000000);
        var name = "\"José\\\n\U0001F600";
        var claims = new Dictionary<string, object> { { "sub", name }, { "exp", expiry }, { "list", new[] { 0.5 } } };
        var token = Jwt.Sign(Secret, claims);
        var verified = Jwt.Verify(Secret, token, new VerifyJwtOptions { Now = expiry.AddSeconds(-1) }).Claims;
        Same(new[] { verified["sub"], verified["exp"], ((IList)verified["list"])[0] }, name, 1700000000L, 0.5);
        Fails(ErrorCode.Expired, () => Jwt.Verify(Secret, token));
        Throws<VerificationException>(() => Jwt.Verify(Secret, null));
        claims["itself"] = claims;
        Fails(ErrorCode.InvalidArgument, () => Jwt.Sign(Secret, claims));
    }

    public void ANewCaskKeyDoesNotPrintAndIsFoundInFiles()
    {
        var key = Cask.Generate("TEST");
        True(!key.ToString().Contains(key.Secret));
        File.WriteAllText(InFolder("settings.txt"), $"\ntoken = {key.Secret}\n");
        var found = Cask.Scan(new[] { InFolder("") }).Findings.Single();
        True(found.Path == InFolder("settings.txt") && found.Line == 2 && found.Fingerprint == key.Fingerprint);
        Fails(ErrorCode.Io, () => Cask.Scan(new[] { InFolder("absent") }));
    }

    public void AResultsListIsBuiltOnce()
    {
        var scan = Cask.Scan(Encoding.ASCII.GetBytes(Cask.Generate("TEST").Secret));
        True(ReferenceEquals(scan.Findings[0], scan.Findings[0]));
    }

    /// <summary>The shape of ASP.NET Core's header values: a struct that is a list of strings.</summary>
    private struct StringValues : IEnumerable<string>
    {
        private readonly IEnumerable<string> values;

        public StringValues(params string[] values) => this.values = values;

        public IEnumerator<string> GetEnumerator() => values.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}

using System;
using System.Collections.Generic;
using System.Collections.Specialized;

namespace Isomac
{
    /// <summary>
    /// Signs and verifies webhooks. A scheme is a name, such as "stripe", or a <see cref="WebhookScheme"/>. A body is
    /// a byte array, a Stream or a string, exactly as it is sent; anything else is <see cref="ErrorCode.ParsedBody"/>.
    /// </summary>
    public static class Webhooks
    {
        /// <summary>Signs a delivery.</summary>
        public static SignedWebhook Sign(
            WebhookScheme scheme, Secrets secrets, object body, SignWebhookOptions options = null) =>
            new SignedWebhook(new Request("sign_webhook")
            {
                { "scheme", scheme?.ToChoice() },
                { "keys", Secrets.All(secrets) },
                { "body", Body.Raw(body) },
                options?.ToFields(),
            }.Call());

        /// <summary>Checks a delivery, with the headers of ASP.NET Core, of HttpClient or in a dictionary.</summary>
        /// <exception cref="VerificationException">It must be refused.</exception>
        public static VerifiedWebhook Verify<T>(
            WebhookScheme scheme, Secrets secrets, IEnumerable<KeyValuePair<string, T>> headers, object body,
            VerifyWebhookOptions options = null) =>
            new VerifiedWebhook(new Request("verify_webhook")
            {
                { "scheme", scheme?.ToChoice() },
                { "keys", Secrets.All(secrets) },
                { "headers", Headers.From(headers).ToPairs() },
                { "body", Body.Raw(body) },
                options?.ToFields(),
            }.Call());

        /// <summary>Checks a delivery, with the headers of classic ASP.NET or HttpListener.</summary>
        /// <exception cref="VerificationException">It must be refused.</exception>
        public static VerifiedWebhook Verify(
            WebhookScheme scheme, Secrets secrets, NameValueCollection headers, object body,
            VerifyWebhookOptions options = null) => Verify(scheme, secrets, Headers.From(headers), body, options);
    }

    /// <summary>What some schemes need besides the body.</summary>
    public sealed class SignWebhookOptions
    {
        /// <summary>Other headers of the delivery, for a scheme that reads or signs them.</summary>
        public Headers Headers { get; set; }
        /// <summary>The whole URL, for a scheme that signs it.</summary>
        public string Url { get; set; }
        /// <summary>The method, for a scheme that signs it; POST unless set.</summary>
        public string Method { get; set; }
        /// <summary>The delivery's identifier, for a scheme that has one; random unless set.</summary>
        public string Id { get; set; }
        /// <summary>The timestamp exactly as it is to be sent; made from the time unless set.</summary>
        public string Timestamp { get; set; }
        /// <summary>The time of signing, in place of the clock.</summary>
        public DateTimeOffset? Now { get; set; }

        internal Fields ToFields() => new Fields
        {
            { "headers", Headers?.ToPairs() },
            { "url", Url },
            { "method", Method },
            { "id", Id },
            { "timestamp", Timestamp },
            { "now", Now },
        };
    }

    /// <summary>How to judge a delivery.</summary>
    public sealed class VerifyWebhookOptions
    {
        /// <summary>The whole URL that the sender called, for a scheme that signs it.</summary>
        public string Url { get; set; }
        /// <summary>The method, for a scheme that signs it; POST unless set.</summary>
        public string Method { get; set; }
        /// <summary>The time to judge by, in place of the clock.</summary>
        public DateTimeOffset? Now { get; set; }
        /// <summary>How far from now the timestamp may be; the scheme's own window unless set.</summary>
        public TimeSpan? Tolerance { get; set; }
        /// <summary>Accepts any timestamp, as for a stored delivery.</summary>
        public bool IgnoreTime { get; set; }

        internal Fields ToFields() => new Fields
        {
            { "url", Url },
            { "method", Method },
            { "now", Now },
            { "tolerance", Tolerance },
            { "ignore_time", IgnoreTime },
        };
    }

    /// <summary>What to send with a delivery.</summary>
    public sealed class SignedWebhook : Result
    {
        internal SignedWebhook(object json) : base(json) { }

        /// <summary>The headers to add.</summary>
        public IReadOnlyDictionary<string, string> Headers => Map<string>("headers", StringComparer.OrdinalIgnoreCase);
        /// <summary>The URL to send to, where the scheme signs one.</summary>
        public string Url => Text("url");
    }

    /// <summary>A delivery that passed.</summary>
    public sealed class VerifiedWebhook : Result
    {
        internal VerifiedWebhook(object json) : base(json) { }

        /// <summary>Which of the secrets signed, from 0.</summary>
        public int KeyIndex => (int)Integer("key_index");
        /// <summary>The delivery's identifier, where the scheme has one.</summary>
        public string Id => Text("id");
        /// <summary>When it was signed, where the scheme says.</summary>
        public DateTimeOffset? Timestamp => Time("timestamp");
    }
}

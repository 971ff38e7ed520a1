using System.Collections.Generic;
using System.Collections.Specialized;
using System.Linq;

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

    public sealed partial class WebhookScheme
    {
        /// <summary>The built-in scheme of this name.</summary>
        public static implicit operator WebhookScheme(string name) => new WebhookScheme { Extends = name };

        internal object ToChoice() => Extends != null && ToFields().Count() == 1 ? (object)Extends : ToFields();
    }
}

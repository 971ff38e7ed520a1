using System;
using System.Collections.Generic;

namespace Isomac
{
    /// <summary>
    /// Signed requests for aws-v2, aws-v4, gcs-v4, duo, azure-apim and yubico. Nothing here makes a network call.
    /// </summary>
    public static class Requests
    {
        /// <summary>Signs a request. The key ID is the public half of the credential.</summary>
        public static SignedRequest Sign(string scheme, Secrets secret, string keyId, SignRequestOptions options) =>
            new SignedRequest(new Request("sign_request")
            {
                { "scheme", scheme }, { "key", Secrets.One(secret) }, { "key_id", keyId }, options?.ToFields(),
            }.Call());

        /// <summary>Checks a signed request, or for yubico the response in the body.</summary>
        /// <exception cref="VerificationException">It must be refused.</exception>
        public static VerifiedRequest Verify(string scheme, Secrets secrets, VerifyRequestOptions options) =>
            new VerifiedRequest(new Request("verify_request")
            {
                { "scheme", scheme }, { "keys", Secrets.All(secrets) }, options?.ToFields(),
            }.Call());
    }

    /// <summary>A request and its scheme's settings. One that the scheme has no use for is an error.</summary>
    public abstract class RequestOptions
    {
        /// <summary>GET unless set.</summary>
        public string Method { get; set; }
        /// <summary>The whole URL.</summary>
        public string Url { get; set; }
        /// <summary>The headers.</summary>
        public Headers Headers { get; set; }
        /// <summary>The raw body: a byte array, a Stream or a string.</summary>
        public object Body { get; set; }
        /// <summary>The time, in place of the clock.</summary>
        public DateTimeOffset? Now { get; set; }
        /// <summary>aws-v4 and gcs-v4: the region.</summary>
        public string Region { get; set; }
        /// <summary>aws-v4: the service.</summary>
        public string Service { get; set; }
        /// <summary>aws-v2: the bucket, where a host outside amazonaws.com stands for it.</summary>
        public string Bucket { get; set; }
        /// <summary>duo: 2, or 5 unless set.</summary>
        public int? Version { get; set; }
        /// <summary>duo version 2: sha1, or sha512 unless set.</summary>
        public string Algorithm { get; set; }
        /// <summary>yubico: the one-time password.</summary>
        public string Otp { get; set; }
        /// <summary>yubico: the nonce; in signing, random unless set.</summary>
        public string Nonce { get; set; }

        internal virtual Fields ToFields() => new Fields
        {
            { "method", Method },
            { "url", Url },
            { "headers", Headers?.ToPairs() },
            { "body", Isomac.Body.Optional(Body) },
            { "now", Now },
            { "region", Region },
            { "service", Service },
            { "bucket", Bucket },
            { "version", Version },
            { "algorithm", Algorithm },
            { "otp", Otp },
            { "nonce", Nonce },
        };
    }

    /// <summary>A request to sign.</summary>
    public sealed class SignRequestOptions : RequestOptions
    {
        /// <summary>How long it holds, in whole seconds. With it, AWS and GCS give a presigned URL.</summary>
        public TimeSpan? ExpiresIn { get; set; }
        /// <summary>azure-apim: the expiry, in place of a span.</summary>
        public DateTimeOffset? ExpiresAt { get; set; }
        /// <summary>aws-v2 and aws-v4: the token of temporary credentials.</summary>
        public string SessionToken { get; set; }

        internal override Fields ToFields() => new Fields
        {
            base.ToFields(),
            { "expires_in", (long?)ExpiresIn?.TotalSeconds },
            { "expires_at", ExpiresAt?.UtcDateTime.ToString("O") },
            { "session_token", SessionToken },
        };
    }

    /// <summary>A request as it arrived.</summary>
    public sealed class VerifyRequestOptions : RequestOptions
    {
        /// <summary>What the public half of the credential must be.</summary>
        public string KeyId { get; set; }
        /// <summary>How far from now the date may be; the scheme's own window unless set.</summary>
        public TimeSpan? Tolerance { get; set; }
        /// <summary>Accepts any date and expiry.</summary>
        public bool IgnoreTime { get; set; }

        internal override Fields ToFields() => new Fields
        {
            base.ToFields(),
            { "key_id", KeyId },
            { "tolerance", Tolerance },
            { "ignore_time", IgnoreTime },
        };
    }

    /// <summary>What to send.</summary>
    public sealed class SignedRequest : Result
    {
        internal SignedRequest(object json) : base(json) { }

        /// <summary>The URL to send to.</summary>
        public string Url => Text("url");
        /// <summary>The headers to add.</summary>
        public IReadOnlyDictionary<string, string> Headers => Map<string>("headers", StringComparer.OrdinalIgnoreCase);
        /// <summary>The signature alone.</summary>
        public string Signature => Text("signature");
        /// <summary>The canonical string, to compare with the server's.</summary>
        public string Canonical => Text("canonical");
        /// <summary>The text that the HMAC covers.</summary>
        public string StringToSign => Text("string_to_sign");
        /// <summary>yubico: the nonce, to check the response with.</summary>
        public string Nonce => Text("nonce");
    }

    /// <summary>A request that passed.</summary>
    public sealed class VerifiedRequest : Result
    {
        internal VerifiedRequest(object json) : base(json) { }

        /// <summary>Which of the secrets signed, from 0.</summary>
        public int KeyIndex => (int)Integer("key_index");
        /// <summary>The canonical string.</summary>
        public string Canonical => Text("canonical");
        /// <summary>yubico: the fields of the response.</summary>
        public IReadOnlyDictionary<string, string> Fields => Map<string>("fields");
    }
}

using System;
using System.Collections.Generic;

namespace Isomac
{
    /// <summary>JSON Web Tokens with HS256, HS384 or HS512. The algorithm is HS256 unless named.</summary>
    public static class Jwt
    {
        /// <summary>Signs the bytes of a JSON object as they are. The key ID is the header's kid.</summary>
        public static string Sign(Secrets secret, byte[] payload, string algorithm = null, string keyId = null) =>
            (string)new Request("sign_jwt")
            {
                { "key", Secrets.One(secret) }, { "payload", payload }, { "algorithm", algorithm }, { "key_id", keyId },
            }.Call();

        /// <summary>Signs the text of a JSON object as it is.</summary>
        public static string Sign(Secrets secret, string payload, string algorithm = null, string keyId = null) =>
            Sign(secret, Utf8.Bytes(payload, nameof(payload)), algorithm, keyId);

        /// <summary>Signs claims that JSON can hold. A DateTimeOffset becomes Unix seconds.</summary>
        public static string Sign(
            Secrets secret, IEnumerable<KeyValuePair<string, object>> claims,
            string algorithm = null, string keyId = null)
        {
            if (claims == null) throw new ArgumentNullException(nameof(claims));
            var json = JsonWriter.Write(claims, value => (value as DateTimeOffset?)?.ToUnixTimeSeconds() ?? value);
            return Sign(secret, json, algorithm, keyId);
        }

        /// <summary>Checks a token's signature, times, audience and issuer.</summary>
        /// <exception cref="VerificationException">It must be refused.</exception>
        public static VerifiedJwt Verify(Secrets secrets, string token, VerifyJwtOptions options = null) =>
            new VerifiedJwt(new Request("verify_jwt")
            {
                { "keys", Secrets.All(secrets) }, { "token", token ?? "" }, options?.ToFields(),
            }.Call());
    }

    /// <summary>What a token must be.</summary>
    public sealed class VerifyJwtOptions
    {
        /// <summary>The one algorithm to accept.</summary>
        public string Algorithm { get; set; }
        /// <summary>What aud must hold. If unset, a token with aud is refused.</summary>
        public string Audience { get; set; }
        /// <summary>What iss must be.</summary>
        public string Issuer { get; set; }
        /// <summary>Claims that must be present, such as exp.</summary>
        public IEnumerable<string> Require { get; set; }
        /// <summary>Grace on exp and nbf.</summary>
        public TimeSpan? Leeway { get; set; }
        /// <summary>The time to judge by, in place of the clock.</summary>
        public DateTimeOffset? Now { get; set; }

        internal Fields ToFields() => new Fields
        {
            { "algorithm", Algorithm },
            { "audience", Audience },
            { "issuer", Issuer },
            { "require", Require },
            { "leeway", Leeway },
            { "now", Now },
        };
    }

    /// <summary>A token that passed. Its values are string, long, double, bool, null, List and Dictionary.</summary>
    public sealed class VerifiedJwt : Result
    {
        internal VerifiedJwt(object json) : base(json) { }

        /// <summary>Which of the secrets signed, from 0.</summary>
        public int KeyIndex => (int)Integer("key_index");
        /// <summary>The header.</summary>
        public IReadOnlyDictionary<string, object> Header => Map<object>("header");
        /// <summary>The claims.</summary>
        public IReadOnlyDictionary<string, object> Claims => Map<object>("claims");
    }
}

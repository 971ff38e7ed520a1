using System;
using System.Collections.Generic;

namespace Isomac
{
    /// <summary>Finds out why two sides disagree.</summary>
    public static class Signatures
    {
        /// <summary>
        /// Searches for the differences that reproduce the other side's tag. It is for people: never accept a message
        /// on its word. Pass the secret as it was typed, so that other readings of it can be tried.
        /// The message is a byte array, a Stream or a string.
        /// </summary>
        public static Explanation Explain(Secrets secret, object message, ExplainOptions options) =>
            new Explanation(new Request("explain")
            {
                { "key", Secrets.One(secret, options?.KeyFormat) },
                { "message", Body.Optional(message) },
                options?.ToFields(),
            }.Call());
    }

    /// <summary>What the other side sent: a tag, or a scheme and its headers.</summary>
    public sealed class ExplainOptions
    {
        /// <summary>The other side's tag.</summary>
        public string Tag { get; set; }
        /// <summary>How our side reads a secret that is a string; as text unless set.</summary>
        public string KeyFormat { get; set; }
        /// <summary>The scheme, or its name.</summary>
        public WebhookScheme Scheme { get; set; }
        /// <summary>The headers as received.</summary>
        public Headers Headers { get; set; }
        /// <summary>The whole URL, for a scheme that signs it.</summary>
        public string Url { get; set; }
        /// <summary>The method, for a scheme that signs it.</summary>
        public string Method { get; set; }
        /// <summary>The hash that was expected.</summary>
        public string Algorithm { get; set; }
        /// <summary>The encoding that was expected.</summary>
        public string Encoding { get; set; }
        /// <summary>The time to judge by, in place of the clock.</summary>
        public DateTimeOffset? Now { get; set; }
        /// <summary>How far from now a timestamp may be.</summary>
        public TimeSpan? Tolerance { get; set; }

        internal Fields ToFields() => new Fields
        {
            { "tag", Tag },
            { "scheme", Scheme?.ToChoice() },
            { "headers", Headers?.ToPairs() },
            { "url", Url },
            { "method", Method },
            { "algorithm", Algorithm },
            { "encoding", Encoding },
            { "now", Now },
            { "tolerance", Tolerance },
        };
    }

    /// <summary>Why a tag is what it is. It never holds the key.</summary>
    public sealed class Explanation : Result
    {
        internal Explanation(object json) : base(json) { }

        /// <summary>Whether the tag was reproduced.</summary>
        public bool Matched => (bool)Field("matched");
        /// <summary>The finding, in plain words.</summary>
        public string Summary => Text("summary");
        /// <summary>The smallest set of differences that reproduces the tag.</summary>
        public IReadOnlyList<Difference> Differences => List("differences", json => new Difference(json));
        /// <summary>What was tried in vain.</summary>
        public IReadOnlyList<string> RuledOut => Texts("ruled_out");
        /// <summary>What else to look at.</summary>
        public IReadOnlyList<string> Hints => Texts("hints");
        /// <summary>How many combinations were tried.</summary>
        public long Tried => Integer("tried");
        /// <summary>Code that computes the tag, by language; empty unless it was reproduced.</summary>
        public IReadOnlyDictionary<string, string> Snippets => Map<string>("snippets");
    }

    /// <summary>One way in which the other side's computation differs.</summary>
    public sealed class Difference : Result
    {
        internal Difference(object json) : base(json) { }

        /// <summary>Which part differs, such as the key or the message.</summary>
        public string Kind => Text("kind");
        /// <summary>The difference, for programs.</summary>
        public string Code => Text("code");
        /// <summary>The difference, for people.</summary>
        public string Description => Text("description");
    }
}

using System;
using System.Linq;

namespace Isomac
{
    /// <summary>A webhook scheme of your own. A built-in scheme's name converts to one.</summary>
    public sealed class WebhookScheme
    {
        /// <summary>A built-in scheme to start from.</summary>
        public string Extends { get; set; }
        /// <summary>Dropped from the front of the secret if it is there.</summary>
        public string KeyPrefix { get; set; }
        /// <summary>How the secret then becomes the key: text unless set, hex, base64 or passphrase.</summary>
        public string KeyFormat { get; set; }
        /// <summary>
        /// What is signed: text with {body}, {timestamp}, {id}, {method}, {url}, {path} and {header:Name}.
        /// </summary>
        public string Signed { get; set; }
        /// <summary>The hash; sha256 unless set.</summary>
        public string Algorithm { get; set; }
        /// <summary>How the signature is written; hex unless set.</summary>
        public string Encoding { get; set; }
        /// <summary>Each header's name and its value: text with {signature}, {timestamp} and {id}.</summary>
        public Headers Headers { get; set; }
        /// <summary>Makes the signature's header a list, which may hold several signatures.</summary>
        public string Separator { get; set; }
        /// <summary>seconds unless set, fractional-seconds, milliseconds or rfc3339.</summary>
        public string TimestampFormat { get; set; }
        /// <summary>How far from now the timestamp may be; five minutes unless set.</summary>
        public TimeSpan? Tolerance { get; set; }

        /// <summary>The built-in scheme of this name.</summary>
        public static implicit operator WebhookScheme(string name) => new WebhookScheme { Extends = name };

        internal object ToChoice()
        {
            var fields = ToFields();
            return Extends != null && fields.Count() == 1 ? (object)Extends : fields;
        }

        private Fields ToFields() => new Fields
        {
            { "extends", Extends },
            { "key_prefix", KeyPrefix },
            { "key_format", KeyFormat },
            { "signed", Signed },
            { "algorithm", Algorithm },
            { "encoding", Encoding },
            { "headers", Headers?.ToPairs() },
            { "separator", Separator },
            { "timestamp_format", TimestampFormat },
            { "tolerance", Tolerance },
        };
    }
}

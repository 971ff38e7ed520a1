using System;
using System.Collections.Generic;
using System.Linq;

namespace Isomac
{
    /// <summary>What happens to each column of a table.</summary>
    public sealed class TableRules
    {
        private TableRules(Fields source) => Source = source;

        internal Fields Source { get; }

        /// <summary>The rules in a file.</summary>
        public static TableRules FromFile(string path) => new TableRules(new Fields { { "rules_file", path } });

        /// <summary>The rules in the text of a rules file.</summary>
        public static TableRules FromToml(string toml) => new TableRules(new Fields { { "rules_toml", toml } });

        /// <summary>Pseudonymizes the columns, each given as NAME or NAME:STEPS, and keeps the others.</summary>
        public static TableRules ForColumns(IEnumerable<string> columns, PseudonymizerOptions options = null) =>
            new TableRules(new Fields { { "columns", columns?.ToArray() }, { "options", Settings(options) } });

        /// <summary>Pseudonymizes every column.</summary>
        public static TableRules ForAllColumns(PseudonymizerOptions options = null) =>
            new TableRules(new Fields { { "all", true }, { "options", Settings(options) } });

        /// <summary>A rule for each named column, and one for the others: keep, drop or error.</summary>
        public static TableRules Define(IEnumerable<KeyValuePair<string, ColumnRule>> columns, ColumnRule unlisted)
        {
            if (columns == null) throw new ArgumentNullException(nameof(columns));
            var byName = columns.ToDictionary(pair => pair.Key, pair => pair.Value?.ToFields());
            var rules = new Fields { { "columns", byName }, { "unlisted", unlisted?.ToFields() } };
            return new TableRules(new Fields { { "rules", rules } });
        }

        private static Fields Settings(PseudonymizerOptions options)
        {
            if (options == null) return null;
            if (options.Threads != null || options.OlderKeys != null)
            {
                throw IsomacException.Invalid("a table takes Threads in its own options, and an older key in a rule");
            }
            return new Fields
            {
                { "algorithm", options.Algorithm },
                { "normalize", options.Normalize },
                { "domain", options.Domain },
                { "encoding", options.Encoding },
                { "length", options.Length },
                { "prefix", options.Prefix },
            };
        }
    }

    /// <summary>One column's rule, as a rules file has it. An action's name converts to one.</summary>
    public sealed class ColumnRule
    {
        /// <summary>pseudonymize, shift-date, year, month, drop, keep or error.</summary>
        public string Action { get; set; }
        /// <summary>The key's name.</summary>
        public string Key { get; set; }
        /// <summary>Normalizing steps: for the value, for all of From, or for the person.</summary>
        public string Steps { get; set; }
        /// <summary>In place of Steps: those of each column of From.</summary>
        public IEnumerable<string> StepsForEach { get; set; }
        /// <summary>The pseudonym's domain.</summary>
        public string Domain { get; set; }
        /// <summary>The pseudonym's hash.</summary>
        public string Algorithm { get; set; }
        /// <summary>The pseudonym's encoding.</summary>
        public string Encoding { get; set; }
        /// <summary>The pseudonym's length.</summary>
        public int? Length { get; set; }
        /// <summary>The pseudonym's prefix.</summary>
        public string Prefix { get; set; }
        /// <summary>Columns that are pseudonymized as one, under the rule's name.</summary>
        public IEnumerable<string> From { get; set; }
        /// <summary>The name of a key whose pseudonyms are written beside the new ones, for a change-over.</summary>
        public string OldKey { get; set; }
        /// <summary>The name of that second column; NAME_old unless set.</summary>
        public string OldColumn { get; set; }
        /// <summary>The column that says whose date it is.</summary>
        public string Person { get; set; }
        /// <summary>The largest shift in days.</summary>
        public int? Range { get; set; }
        /// <summary>How to read 01/02/2024: day-first, month-first or year-first.</summary>
        public string Order { get; set; }
        /// <summary>Other names of the column.</summary>
        public IEnumerable<string> Aliases { get; set; }
        /// <summary>Whether a table may lack the column.</summary>
        public bool Optional { get; set; }

        /// <summary>The rule with this action and no other setting.</summary>
        public static implicit operator ColumnRule(string action) => new ColumnRule { Action = action };

        internal Fields ToFields() => new Fields
        {
            { "action", Action },
            { "key", Key },
            { "steps", (object)StepsForEach ?? Steps },
            { "domain", Domain },
            { "algorithm", Algorithm },
            { "encoding", Encoding },
            { "length", Length },
            { "prefix", Prefix },
            { "from", From },
            { "old_key", OldKey },
            { "old_column", OldColumn },
            { "person", Person },
            { "range", Range },
            { "order", Order },
            { "aliases", Aliases },
            { "optional", Optional },
        };
    }
}

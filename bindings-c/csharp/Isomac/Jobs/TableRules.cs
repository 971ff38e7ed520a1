using System;
using System.Collections.Generic;
using System.Linq;

namespace Isomac
{
    /// <summary>What happens to each column of a table.</summary>
    public sealed class TableRules
    {
        private readonly Fields source;

        private TableRules(Fields source) => this.source = source;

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
            var byName = columns.ToDictionary(pair => pair.Key, pair => pair.Value);
            return Define(new RuleSet { Columns = byName, Unlisted = unlisted });
        }

        /// <summary>Rules with all that a rules file can hold.</summary>
        public static TableRules Define(RuleSet rules) => new TableRules(new Fields { { "rules", rules?.ToFields() } });

        internal static Fields Of(TableRules rules) =>
            new Fields { { "rules", (rules ?? throw new ArgumentNullException(nameof(rules))).source } };

        private static Fields Settings(PseudonymizerOptions options)
        {
            if (options?.Threads == null && options?.OlderKeys == null) return options?.ToFields();
            throw IsomacException.Invalid("a table takes Threads in its own options, and an older key in a rule");
        }
    }

    public sealed partial class ColumnRule
    {
        /// <summary>The rule with this action and no other setting.</summary>
        public static implicit operator ColumnRule(string action) => new ColumnRule { Action = action };
    }
}

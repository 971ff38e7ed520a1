using System.Collections.Generic;
using System.Linq;

namespace Isomac
{
    /// <summary>Counts, rules and key fingerprints. It holds no value and no key.</summary>
    public sealed class TableJobReport : Result
    {
        internal TableJobReport(object json) : base(json) { }

        /// <summary>The version of isomac.</summary>
        public string Version => Text("version");
        /// <summary>The rules with every default spelled out, and fingerprints for keys.</summary>
        public IReadOnlyDictionary<string, object> Rules => Map<object>("rules");
        /// <summary>Two sites with the same digest used the same keys and rules.</summary>
        public string RulesDigest => Text("rules_digest");
        /// <summary>Fingerprints by key name.</summary>
        public IReadOnlyDictionary<string, string> Keys => Map<string>("keys");
        /// <summary>One for each file, or each sheet.</summary>
        public IReadOnlyList<TableReport> Tables => List("tables", json => new TableReport(json));
        /// <summary>What is amiss with the job as a whole.</summary>
        public IReadOnlyList<string> Warnings => Texts("warnings");
        /// <summary>The job's warnings and each table's: what to look at before the output is shared.</summary>
        public IReadOnlyList<string> AllWarnings =>
            Warnings.Concat(Tables.SelectMany(table => table.Warnings)).ToArray();
    }

    /// <summary>What became of one file or sheet.</summary>
    public sealed class TableReport : Result
    {
        internal TableReport(object json) : base(json) { }

        /// <summary>The input's path.</summary>
        public string Input => Text("input");
        /// <summary>The output's path.</summary>
        public string Output => Text("output");
        /// <summary>The sheet of a workbook.</summary>
        public string Sheet => Text("sheet");
        /// <summary>Rows written, without the header.</summary>
        public long Rows => Integer("rows");
        /// <summary>The output's columns in order, then the dropped ones.</summary>
        public IReadOnlyList<ColumnReport> Columns => List("columns", json => new ColumnReport(json));
        /// <summary>What was assumed or left out, such as a code page or title rows.</summary>
        public IReadOnlyList<string> Notes => Texts("notes");
        /// <summary>What someone should look at before the output is shared.</summary>
        public IReadOnlyList<string> Warnings => Texts("warnings");
    }

    /// <summary>What became of one column.</summary>
    public sealed class ColumnReport : Result
    {
        internal ColumnReport(object json) : base(json) { }

        /// <summary>The column's name.</summary>
        public string Name => Text("name");
        /// <summary>What was done.</summary>
        public string Action => Text("action");
        /// <summary>Values that were hashed, or dates that were changed.</summary>
        public long Changed => Integer("changed");
        /// <summary>Values that were null or blank, in a column that is changed.</summary>
        public long Empty => Integer("empty");
        /// <summary>The fingerprint of the column's key, if it has one.</summary>
        public string KeyFingerprint => Text("key_fingerprint");
    }
}

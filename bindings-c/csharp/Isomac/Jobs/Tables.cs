using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;

namespace Isomac
{
    /// <summary>Jobs on table files. Each blocks its thread; one that is cancelled leaves no partial output.</summary>
    public static class Tables
    {
        /// <summary>Pseudonymizes a file into a file, or a folder into a folder.</summary>
        public static TableJobReport Pseudonymize(
            string input, string output, TableRules rules, TableOptions options = null,
            IProgress<JobProgress> progress = null, CancellationToken cancellation = default(CancellationToken)) =>
            Pseudonymize(new[] { input }, output, rules, options, progress, cancellation);

        /// <summary>Pseudonymizes several files or folders into a folder.</summary>
        public static TableJobReport Pseudonymize(
            IEnumerable<string> inputs, string output, TableRules rules, TableOptions options = null,
            IProgress<JobProgress> progress = null, CancellationToken cancellation = default(CancellationToken))
        {
            if (rules == null) throw new ArgumentNullException(nameof(rules));
            var keyedRules = new Fields { rules.Source, { "key", options?.Key }, { "keys", options?.KeysByName() } };
            var request = new Request("table")
            {
                { "inputs", inputs }, { "output", output }, { "rules", keyedRules }, options?.ToFields(),
            };
            return new TableJobReport(request.Job(progress, cancellation));
        }

        /// <summary>The text of a starter rules file, from a table's header and values. Read it before use.</summary>
        public static string Suggest(string path, TableInput input = null) =>
            (string)new Request("table_suggest") { { "path", path }, { "input", input?.ToFields() } }.Call();

        /// <summary>Does what HMACHasher's standalone program does.</summary>
        public static TableJobReport HmacHasher(
            HmacHasherOptions options,
            IProgress<JobProgress> progress = null, CancellationToken cancellation = default(CancellationToken)) =>
            new TableJobReport(new Request("table_hmachasher") { options?.ToFields() }.Job(progress, cancellation));
    }

    /// <summary>The keys and settings of a table job.</summary>
    public sealed class TableOptions
    {
        /// <summary>The key of rules that define none; env:ISOMAC_KEY unless set.</summary>
        public Key Key { get; set; }
        /// <summary>Keys by name, in place of the sources that the rules give.</summary>
        public IReadOnlyDictionary<string, Key> Keys { get; set; }
        /// <summary>How to read the files, over what the rules say.</summary>
        public TableInput Input { get; set; }
        /// <summary>The extension, such as parquet, that sets the format in a folder.</summary>
        public string OutputFormat { get; set; }
        /// <summary>Keeps a spreadsheet from reading CSV text as a formula or a number.</summary>
        public bool SpreadsheetSafe { get; set; }
        /// <summary>Where to write the report as JSON.</summary>
        public string Report { get; set; }
        /// <summary>How many threads to use; one a core unless set.</summary>
        public int? Threads { get; set; }

        internal object KeysByName() => Keys?.ToDictionary(pair => pair.Key, pair => Key.Required(pair.Value));

        internal Fields ToFields() => new Fields
        {
            { "input", Input?.ToFields() },
            { "output_format", OutputFormat },
            { "spreadsheet_safe", SpreadsheetSafe },
            { "report", Report },
            { "threads", Threads },
        };
    }

    /// <summary>The settings of HMACHasher's program. What is unset comes from the INI file.</summary>
    public sealed class HmacHasherOptions
    {
        /// <summary>The INI file.</summary>
        public string Ini { get; set; }
        /// <summary>The key.</summary>
        public Key Key { get; set; }
        /// <summary>The CSV file.</summary>
        public string InputFilePath { get; set; }
        /// <summary>Where to write.</summary>
        public string OutputFilePath { get; set; }
        /// <summary>Whether the first row is copied as a header.</summary>
        public bool? HasHeaderRow { get; set; }
        /// <summary>How to read the file.</summary>
        public TableInput Input { get; set; }
        /// <summary>Where to write the report as JSON.</summary>
        public string Report { get; set; }
        /// <summary>How many threads to use; one a core unless set.</summary>
        public int? Threads { get; set; }

        internal Fields ToFields() => new Fields
        {
            { "ini", Ini },
            { "key", Key },
            { "input_file_path", InputFilePath },
            { "output_file_path", OutputFilePath },
            { "has_header_row", HasHeaderRow },
            { "input", Input?.ToFields() },
            { "report", Report },
            { "threads", Threads },
        };
    }

    /// <summary>How to read a table. What is unset is detected.</summary>
    public sealed class TableInput
    {
        /// <summary>The character encoding, such as utf-8 or windows-1252.</summary>
        public string Encoding { get; set; }
        /// <summary>One character, or tab.</summary>
        public string Delimiter { get; set; }
        /// <summary>Whether the table has a header row. It has, unless it is fixed-width.</summary>
        public bool? Header { get; set; }
        /// <summary>How many lines or rows come before the header.</summary>
        public int? SkipRows { get; set; }
        /// <summary>Whether any row may have empty fields past the header's last.</summary>
        public bool? TrailingSeparators { get; set; }
        /// <summary>The sheets of a workbook to take; all unless set.</summary>
        public IEnumerable<string> Sheets { get; set; }
        /// <summary>The columns of a fixed-width file, as NAME:WIDTH,NAME:WIDTH.</summary>
        public string FixedWidth { get; set; }
        /// <summary>The longest record to accept.</summary>
        public long? MaxRecordBytes { get; set; }
        /// <summary>How many times its own size a gzip file may unpack to.</summary>
        public long? MaxExpansion { get; set; }

        internal Fields ToFields() => new Fields
        {
            { "encoding", Encoding },
            { "delimiter", Delimiter },
            { "header", Header },
            { "skip_rows", SkipRows },
            { "trailing_separators", TrailingSeparators },
            { "sheets", Sheets },
            { "fixed_width", FixedWidth },
            { "max_record_bytes", MaxRecordBytes },
            { "max_expansion", MaxExpansion },
        };
    }
}

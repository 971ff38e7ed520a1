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
            IProgress<JobProgress> progress = null, CancellationToken cancellation = default(CancellationToken)) =>
            new TableJobReport(new Request("table")
            {
                { "inputs", inputs }, { "output", output }, TableRules.Of(rules), options?.ToFields(),
            }.Job(progress, cancellation));

        /// <summary>Searches a delivery for its originals, and tests its joins and groups. A finding is no error.</summary>
        public static CheckReport Check(
            string input, string output, TableRules rules, TableCheckOptions options = null,
            IProgress<JobProgress> progress = null, CancellationToken cancellation = default(CancellationToken)) =>
            Check(new[] { input }, output, rules, options, progress, cancellation);

        /// <summary>Checks a delivery that was made of several files or folders.</summary>
        public static CheckReport Check(
            IEnumerable<string> inputs, string output, TableRules rules, TableCheckOptions options = null,
            IProgress<JobProgress> progress = null, CancellationToken cancellation = default(CancellationToken)) =>
            new CheckReport(new Request("table_check")
            {
                { "inputs", inputs }, { "output", output }, TableRules.Of(rules), options?.ToFields(),
            }.Job(progress, cancellation));

        /// <summary>The text of a starter rules file, from a table's header and values. Read it before use.</summary>
        public static string Suggest(string path, TableInput input = null) =>
            (string)new Request("table_suggest") { { "path", path }, { "input", input?.ToFields() } }.Call();

        /// <summary>Finds the recipe that gives a partner's pseudonyms from your originals.</summary>
        public static TableExplanation Explain(
            string mine, string against, string column, TableExplainOptions options = null,
            IProgress<JobProgress> progress = null, CancellationToken cancellation = default(CancellationToken)) =>
            new TableExplanation(new Request("table_explain")
            {
                { "mine", mine }, { "against", against }, { "column", column }, options?.ToFields(),
            }.Job(progress, cancellation));

        /// <summary>Does what HMACHasher's standalone program does.</summary>
        public static TableJobReport HmacHasher(
            HmacHasherOptions options,
            IProgress<JobProgress> progress = null, CancellationToken cancellation = default(CancellationToken)) =>
            new TableJobReport(new Request("table_hmachasher") { options?.ToFields() }.Job(progress, cancellation));
    }

    public sealed partial class TableJobReport
    {
        /// <summary>The job's warnings and each table's: what to look at before the output is shared.</summary>
        public IReadOnlyList<string> AllWarnings =>
            Warnings.Concat(Tables.SelectMany(table => table.Warnings)).ToArray();
    }
}

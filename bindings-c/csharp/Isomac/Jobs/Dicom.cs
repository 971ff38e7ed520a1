using System;
using System.Collections.Generic;
using System.Threading;

namespace Isomac
{
    /// <summary>
    /// Jobs on DICOM files. Pixels are not cleaned. Each job blocks its thread; one that is cancelled leaves no
    /// partial file, and resumes when it is run again.
    /// </summary>
    public static class Dicom
    {
        /// <summary>Applies the Basic Profile to a folder, with keyed UIDs and Patient ID.</summary>
        public static DicomSummary Deidentify(
            Key key, string input, string output, DeidentifyOptions options = null,
            IProgress<JobProgress> progress = null, CancellationToken cancellation = default(CancellationToken)) =>
            new DicomSummary(new Request("dicom_deidentify")
            {
                { "key", Key.Required(key) }, { "input", input }, { "output", output }, options?.ToFields(),
            }.Job(progress, cancellation));

        /// <summary>Applies the Basic Profile to one file. What a folder job would quarantine is an error.</summary>
        public static DeidentifiedFile DeidentifyFile(
            Key key, string input, string output, ProfileOptions options = null) =>
            new DeidentifiedFile(new Request("dicom_deidentify_file")
            {
                { "key", Key.Required(key) }, { "input", input }, { "output", output }, options?.ToFields(),
            }.Call());

        /// <summary>Pseudonymizes a folder as dicom-pseudon does, by its CSV files of links and allowed tags.</summary>
        public static DicomSummary Allowlist(
            string input, string output, string links, string allowed, AllowlistOptions options = null,
            IProgress<JobProgress> progress = null, CancellationToken cancellation = default(CancellationToken)) =>
            new DicomSummary(new Request("dicom_allowlist")
            {
                { "input", input },
                { "output", output },
                { "links", links },
                { "allowed", allowed },
                options?.ToFields(),
            }.Job(progress, cancellation));

        /// <summary>Checks a folder against the profile or an allow-list.</summary>
        public static DicomValidation Validate(
            string input, ValidateOptions options = null,
            IProgress<JobProgress> progress = null, CancellationToken cancellation = default(CancellationToken)) =>
            new DicomValidation(
                new Request("dicom_validate") { { "input", input }, options?.ToFields() }.Job(progress, cancellation));
    }

    /// <summary>What to keep and remove besides what the profile says.</summary>
    public class ProfileOptions
    {
        /// <summary>The profile's options, such as modified-dates or uids.</summary>
        public IEnumerable<string> Retain { get; set; }
        /// <summary>Single tags to keep.</summary>
        public IEnumerable<string> Keep { get; set; }
        /// <summary>Single tags to remove.</summary>
        public IEnumerable<string> Remove { get; set; }
        /// <summary>The modalities to let through, or "all"; MR and CT unless set.</summary>
        public IEnumerable<string> Modalities { get; set; }

        internal virtual Fields ToFields() => new Fields
        {
            { "retain", Retain },
            { "keep", Keep },
            { "remove", Remove },
            { "modalities", Modalities },
        };
    }

    /// <summary>The settings of a folder job under the profile.</summary>
    public sealed class DeidentifyOptions : ProfileOptions
    {
        /// <summary>The folder for files that are held back; OUTPUT-quarantine unless set.</summary>
        public string Quarantine { get; set; }
        /// <summary>The file that accounts for every input; OUTPUT-report.csv unless set.</summary>
        public string Report { get; set; }
        /// <summary>How many threads to use; one a core unless set.</summary>
        public int? Threads { get; set; }

        internal override Fields ToFields() => new Fields
        {
            base.ToFields(),
            { "quarantine", Quarantine },
            { "report", Report },
            { "threads", Threads },
        };
    }

    /// <summary>The settings of a folder job under an allow-list.</summary>
    public sealed class AllowlistOptions
    {
        /// <summary>With a key, UIDs are keyed instead of emptied or dropped.</summary>
        public Key Key { get; set; }
        /// <summary>One character; detected unless set.</summary>
        public string LinksDelimiter { get; set; }
        /// <summary>Whether the links have a header.</summary>
        public bool LinksSkipFirstLine { get; set; }
        /// <summary>Whether the allow-list has a header.</summary>
        public bool AllowedSkipFirstLine { get; set; }
        /// <summary>The modalities to let through, or "all"; MR and CT unless set.</summary>
        public IEnumerable<string> Modalities { get; set; }
        /// <summary>The folder for files that are held back; quarantine in the working directory unless set.</summary>
        public string Quarantine { get; set; }
        /// <summary>The file that accounts for every input; OUTPUT-report.csv unless set.</summary>
        public string Report { get; set; }
        /// <summary>How many threads to use; one a core unless set.</summary>
        public int? Threads { get; set; }

        internal Fields ToFields() => new Fields
        {
            { "key", Key },
            { "links_delimiter", LinksDelimiter },
            { "links_skip_first_line", LinksSkipFirstLine },
            { "allowed_skip_first_line", AllowedSkipFirstLine },
            { "modalities", Modalities },
            { "quarantine", Quarantine },
            { "report", Report },
            { "threads", Threads },
        };
    }

    /// <summary>What to check a folder against.</summary>
    public sealed class ValidateOptions
    {
        /// <summary>The allow-list's file; the profile unless set.</summary>
        public string Allowed { get; set; }
        /// <summary>Whether the allow-list has a header.</summary>
        public bool AllowedSkipFirstLine { get; set; }
        /// <summary>The profile's options; unless set, those that each file records.</summary>
        public IEnumerable<string> Retain { get; set; }
        /// <summary>Single tags that the profile was told to keep.</summary>
        public IEnumerable<string> Keep { get; set; }
        /// <summary>How many threads to use; one a core unless set.</summary>
        public int? Threads { get; set; }

        internal Fields ToFields() => new Fields
        {
            { "allowed", Allowed },
            { "allowed_skip_first_line", AllowedSkipFirstLine },
            { "retain", Retain },
            { "keep", Keep },
            { "threads", Threads },
        };
    }
}

using System;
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

    public sealed partial class DicomValidation
    {
        /// <summary>Whether nothing was found.</summary>
        public bool IsClean => Findings.Count == 0;
    }
}

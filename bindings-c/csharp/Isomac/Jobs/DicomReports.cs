using System.Collections.Generic;

namespace Isomac
{
    /// <summary>What became of a folder's files.</summary>
    public sealed class DicomSummary : Result
    {
        internal DicomSummary(object json) : base(json) { }

        /// <summary>All the inputs.</summary>
        public long Files => Integer("files");
        /// <summary>Written by this run.</summary>
        public long Written => Integer("written");
        /// <summary>In the output folder already, byte for byte.</summary>
        public long AlreadyDone => Integer("already_done");
        /// <summary>Gave the same file as another input.</summary>
        public long Duplicates => Integer("duplicates");
        /// <summary>Held back.</summary>
        public long Quarantined => Integer("quarantined");
        /// <summary>Hidden files, DICOMDIRs and what is not a file.</summary>
        public long Skipped => Integer("skipped");
        /// <summary>How many files were quarantined or skipped for each reason.</summary>
        public IReadOnlyDictionary<string, long> Reasons => Map<long>("reasons");
        /// <summary>The output folder.</summary>
        public string Output => Text("output");
        /// <summary>The quarantine folder, which exists only once something is in it.</summary>
        public string Quarantine => Text("quarantine");
        /// <summary>The file that accounts for every input.</summary>
        public string Report => Text("report");
        /// <summary>What to know before handing the output over.</summary>
        public IReadOnlyList<string> Warnings => Texts("warnings");
    }

    /// <summary>A file that was written, and its new UIDs.</summary>
    public sealed class DeidentifiedFile : Result
    {
        internal DeidentifiedFile(object json) : base(json) { }

        /// <summary>Its path.</summary>
        public string Output => Text("output");
        /// <summary>Its Study Instance UID, if it has one.</summary>
        public string StudyUid => Text("study_uid");
        /// <summary>Its Series Instance UID, if it has one.</summary>
        public string SeriesUid => Text("series_uid");
        /// <summary>Its SOP Instance UID.</summary>
        public string InstanceUid => Text("instance_uid");
    }

    /// <summary>The result of checking a folder.</summary>
    public sealed class DicomValidation : Result
    {
        internal DicomValidation(object json) : base(json) { }

        /// <summary>How many files were checked.</summary>
        public long Files => Integer("files");
        /// <summary>What should not be there.</summary>
        public IReadOnlyList<DicomFinding> Findings => List("findings", json => new DicomFinding(json));
        /// <summary>Whether nothing was found.</summary>
        public bool IsClean => Findings.Count == 0;
    }

    /// <summary>What should not be in a file. It never holds the value.</summary>
    public sealed class DicomFinding : Result
    {
        internal DicomFinding(object json) : base(json) { }

        /// <summary>The file's path within the folder.</summary>
        public string File => Text("file");
        /// <summary>As (0010,0010), unless the finding is about the whole file.</summary>
        public string Tag => Text("tag");
        /// <summary>The tag's keyword, if it has one.</summary>
        public string Name => Text("name");
        /// <summary>What is wrong.</summary>
        public string Problem => Text("problem");
    }
}

using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Threading;
using Isomac;

/// <summary>Table and DICOM jobs, on the files of make_inputs.sh.</summary>
internal sealed class JobTests : Harness
{
    private const string People = "inputs/people.csv";
    private const string Scans = "inputs/scans";

    private static readonly TableOptions Keyed = new TableOptions { Key = Fakedata };

    private string Output => InFolder("out.csv");

    public void ATableTakesItsRulesInEveryForm()
    {
        var ssn = new ColumnRule { Action = "pseudonymize", Steps = "ssn" };
        var forms = new[]
        {
            TableRules.FromFile("inputs/rules.toml"),
            TableRules.FromToml(File.ReadAllText("inputs/rules.toml")),
            TableRules.Define(new Dictionary<string, ColumnRule> { { "ssn", ssn } }, unlisted: "drop"),
        };
        foreach (var rules in forms)
        {
            var report = Tables.Pseudonymize(People, Output, rules, Keyed);
            Same(File.ReadAllLines(Output), "ssn", Of123456789);
            var column = report.Tables.Single().Columns[0];
            True(column.Name == "ssn" && column.Changed == 1 && column.KeyFingerprint == Fakedata.Fingerprint);
            ReadEveryProperty(report);
            File.Delete(Output);
        }
    }

    public void RulesNameTheirKeys()
    {
        var columns = new Dictionary<string, ColumnRule>
        {
            { "name", new ColumnRule { Action = "pseudonymize", Steps = "name", Key = "new", OldKey = "old" } },
            { "visit", new ColumnRule { Action = "shift-date", Person = "id", Key = "old", Order = "day-first" } },
        };
        var keys = new Dictionary<string, Key> { { "new", Key.Generate() }, { "old", Fakedata } };
        Tables.Pseudonymize(People, Output, TableRules.Define(columns, "drop"), new TableOptions { Keys = keys });
        var shifted = new DateTime(2024, 2, 29).AddDays(Values.DateShift(Fakedata, "1").Value).ToString("yyyy-MM-dd");
        Same(File.ReadAllLines(Output)[1].Split(',').Skip(1), OfJohn, shifted);
    }

    public void ATableReportsProgressAndWhatWasKept()
    {
        var seen = new List<JobProgress>();
        var rules = TableRules.ForColumns(new[] { "name:name" }, new PseudonymizerOptions { Length = 16 });
        var report = Tables.Pseudonymize(People, Output, rules, Keyed, new Watcher(seen.Add));
        True(File.ReadAllText(Output).Contains($",{OfJohn.Substring(0, 16)},"));
        Same(new[] { seen.Last().Done, seen.Last().Total }.Distinct(), new FileInfo(People).Length);
        True(report.AllWarnings.Any(warning => warning.Contains("ssn")));
        var absent = TableRules.ForColumns(new[] { "age" });
        Fails(ErrorCode.MissingColumn, () => Tables.Pseudonymize(People, InFolder("no.csv"), absent, Keyed));
    }

    public void ATokenOrAWatchersErrorStopsAJobAndLeavesNoOutput()
    {
        var source = new CancellationTokenSource();
        Throws<OperationCanceledException>(() => RunWithoutEnd(_ => source.Cancel(), source.Token));
        Throws<TimeoutException>(() => RunWithoutEnd(_ => throw new TimeoutException(), CancellationToken.None));
        Same(Directory.GetFileSystemEntries(InFolder("")));
    }

    public void StarterRulesAndHmacHasher()
    {
        True(Tables.Suggest(People, new TableInput { Delimiter = "," }).Contains("pseudonymize"));
        File.WriteAllText(InFolder("in.csv"), "id,ssn,a,b,c\n1,123-45-6789,john,x,y\n");
        Tables.HmacHasher(new HmacHasherOptions
        {
            Ini = "inputs/hasher.ini", InputFilePath = InFolder("in.csv"), OutputFilePath = Output,
        });
        Same(File.ReadAllLines(Output)[1].Split(',').Take(3), "1", Of123456789, OfJohn);
    }

    public void ADicomFolderIsDeidentifiedAndValidated()
    {
        var before = Dicom.Validate(Scans);
        True(before.Findings.Any(finding => finding.File == "ct.dcm" && finding.Tag == "(0010,0010)"));
        var options = new DeidentifyOptions { Retain = new[] { "patient-characteristics" }, Threads = 1 };
        var summary = Dicom.Deidentify(Fakedata, Scans, InFolder("out"), options);
        Same(new[] { summary.Files, summary.Written, summary.Quarantined }, 2, 1, 1);
        True(!OnlyFileIn("out").Contains("DEER") && Dicom.Validate(InFolder("out")).IsClean);
        ReadEveryProperty(before);
        ReadEveryProperty(summary);
    }

    public void OneDicomFile()
    {
        var written = Dicom.DeidentifyFile(Fakedata, Scans + "/ct.dcm", InFolder("ct.dcm"));
        var uids = new[] { "1.2.3.4.1", "1.2.3.4.2", "1.2.3.4.3" }.Select(uid => Values.Uid(Fakedata, uid));
        Same(uids, written.StudyUid, written.SeriesUid, written.InstanceUid);
        Fails(ErrorCode.MalformedInput, () => Dicom.DeidentifyFile(Fakedata, Scans + "/notes.txt", InFolder("no.dcm")));
    }

    public void ADicomAllowList()
    {
        var options = new AllowlistOptions { Quarantine = InFolder("held") };
        Dicom.Allowlist(Scans, InFolder("out"), "inputs/links.csv", "inputs/allowed.csv", options);
        True(!OnlyFileIn("out/serial7").Contains("DEER"));
        True(Dicom.Validate(InFolder("out"), new ValidateOptions { Allowed = "inputs/allowed.csv" }).IsClean);
    }

    private string OnlyFileIn(string folder) =>
        File.ReadAllText(Directory.GetFiles(InFolder(folder), "*", SearchOption.AllDirectories).Single());

    private void RunWithoutEnd(Action<JobProgress> watch, CancellationToken cancellation)
    {
        var feeder = Process.Start("sh", "-c \"yes word >inputs/endless.csv 2>/dev/null\"");
        try
        {
            var rules = TableRules.ForAllColumns();
            Tables.Pseudonymize("inputs/endless.csv", Output, rules, Keyed, new Watcher(watch), cancellation);
        }
        finally
        {
            feeder.WaitForExit(10000);
        }
    }

    // A property whose field has another name or type in the result throws here.
    private static void ReadEveryProperty(Result result)
    {
        foreach (var property in result.GetType().GetProperties())
        {
            if (!(property.GetValue(result) is IEnumerable<Result> nested)) continue;
            foreach (var item in nested) ReadEveryProperty(item);
        }
    }

    private sealed class Watcher : IProgress<JobProgress>
    {
        private readonly Action<JobProgress> watch;

        public Watcher(Action<JobProgress> watch) => this.watch = watch;

        public void Report(JobProgress value) => watch(value);
    }
}

# frozen_string_literal: true

require "timeout"
require_relative "helper"

# Table and DICOM jobs, on the files of make_inputs.sh.
class JobsTest < IsomacTest
  PEOPLE = "inputs/people.csv"
  SCANS = Pathname("inputs/scans")

  def test_a_table_takes_its_rules_in_every_form
    rules = { unlisted: :drop, columns: { ssn: { action: :pseudonymize, steps: :ssn } } }
    file = Pathname("inputs/rules.toml")
    digests = [{ rules: }, { rules_file: file }, { rules_toml: file.read }].map do |form|
      in_folder do |folder|
        report = Isomac::Table.pseudonymize(PEOPLE, folder / "out.csv", key: KEY, **form)
        assert_equal "ssn\n#{expected("123456789")}\n", (folder / "out.csv").read
        assert_equal ["ssn", "pseudonymize", 1, 0, KEY.fingerprint], report.tables.first.columns.first.to_a
        report.rules_digest
      end
    end
    assert_equal 1, digests.uniq.size
  end

  def test_a_table_reports_progress_and_what_was_kept
    in_folder do |folder|
      seen = []
      report = Isomac::Table.pseudonymize([PEOPLE], folder / "out.csv", key: KEY, columns: ["name:name"],
                                                                        options: { length: 16 }) { |*at| seen << at }
      assert_includes (folder / "out.csv").read, ",#{expected("JOHN")[0, 16]},"
      assert_equal [File.size(PEOPLE)] * 2, seen.last
      assert_match(/ssn/, report.all_warnings.join)
      assert_code(:missing_column) { Isomac::Table.pseudonymize(PEOPLE, folder / "no.csv", key: KEY, columns: [:age]) }
    end
  end

  def test_a_secret_in_place_of_a_key_is_refused_without_being_quoted
    [{ key: SECRET }, { keys: SECRET }, { keys: { default: SECRET } }].each do |given|
      error = assert_code(:invalid_argument) { Isomac::Table.pseudonymize(PEOPLE, "no.csv", all: true, **given) }
      refute_includes error.message, SECRET
    end
  end

  def test_a_time_out_stops_a_job_and_leaves_no_output
    feeder = spawn("yes word >inputs/endless.csv")
    in_folder do |folder|
      job = proc { Isomac::Table.pseudonymize("inputs/endless.csv", folder / "out.csv", key: KEY, all: true) }
      assert_raises(Timeout::Error) { Timeout.timeout(0.2, &job) }
      assert_empty folder.children
    end
    Process.wait(feeder)
  end

  def test_starter_rules_and_hmac_hasher
    assert_match(/ssn.*pseudonymize/, Isomac::Table.suggest(PEOPLE, input: { delimiter: "," }))
    in_folder do |folder|
      (folder / "in.csv").write("id,ssn,a,b,c\n1,123-45-6789,john,x,y\n")
      Isomac::Table.hmac_hasher("inputs/hasher.ini", input_file_path: folder / "in.csv",
                                                     output_file_path: folder / "out.csv")
      assert_includes (folder / "out.csv").read, expected("JOHN", OpenSSL::Digest.digest("SHA256", "fakedata"))
    end
  end

  def test_a_dicom_folder_is_deidentified_and_validated
    assert_includes Isomac::Dicom.validate(SCANS).findings.map { [_1.file, _1.tag] }, ["ct.dcm", "(0010,0010)"]
    in_folder do |folder|
      summary = Isomac::Dicom.deidentify(KEY, SCANS, folder / "out", retain: [:patient_characteristics])
      assert_equal [2, 1, 1], [summary.files, summary.written, summary.quarantined]
      refute_includes folder.glob("out/**/*.dcm").first.binread, "DEER"
      assert_predicate Isomac::Dicom.validate(folder / "out"), :clean?
    end
  end

  def test_one_dicom_file
    in_folder do |folder|
      written = Isomac::Dicom.deidentify_file(KEY, SCANS / "ct.dcm", folder / "ct.dcm")
      assert_equal Isomac.uid(KEY, "1.2.3.4.3"), written.instance_uid
      assert_code(:malformed_input) { Isomac::Dicom.deidentify_file(KEY, SCANS / "notes.txt", folder / "notes.dcm") }
    end
  end

  def test_a_dicom_allow_list
    in_folder do |folder|
      Isomac::Dicom.allowlist(SCANS, folder / "out", links: "inputs/links.csv", allowed: "inputs/allowed.csv",
                                                     quarantine: folder / "held")
      refute_includes folder.glob("out/serial7/*.dcm").first.binread, "DEER"
      assert_predicate Isomac::Dicom.validate(folder / "out", allowed: "inputs/allowed.csv"), :clean?
    end
  end
end

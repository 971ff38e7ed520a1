# frozen_string_literal: true

module Isomac
  # Jobs on DICOM files. Pixels are not cleaned. Folder jobs let other threads run, and Ctrl-C stops them with no
  # partial file. A block is called now and then with the files done and their total.
  #
  # +retain+, +keep+, +remove+ and +modalities+ are lists; <tt>modalities: [:all]</tt> lets every one through.
  module Dicom
    # What became of a folder's +files+; +reasons+ counts those that were quarantined or skipped.
    Summary = Record.define(:files, :written, :already_done, :duplicates, :quarantined, :skipped, :reasons,
                            :output, :quarantine, :report, :warnings)

    # The file that was written, and its new UIDs.
    WrittenFile = Record.define(:output, :study_uid, :series_uid, :instance_uid)

    # What should not be in a +file+: its +tag+ and +name+, never its value.
    Finding = Record.define(:file, :tag, :name, :problem)

    # How many +files+ were checked, and the +findings+.
    Validation = Record.define(:files, findings: Finding) do
      def clean? = findings.empty?
    end

    class << self
      # Applies the Basic Profile to a folder, with keyed UIDs and Patient ID.
      #
      # @param options [Hash] +retain+, +keep+, +remove+, +modalities+, +quarantine+, +report+, +threads+
      # @return [Summary]
      def deidentify(key, input, output, **options, &)
        Summary.from_json(Request.job(:dicom_deidentify, **options, **paths(input:, output:), key: Key.checked(key), &))
      end

      # Applies the Basic Profile to one file. What a folder job would quarantine is an error.
      #
      # @param options [Hash] +retain+, +keep+, +remove+, +modalities+
      # @return [WrittenFile]
      def deidentify_file(key, input, output, **options)
        fields = { **options, **paths(input:, output:), key: Key.checked(key) }
        WrittenFile.from_json(Request.call(:dicom_deidentify_file, **fields))
      end

      # Pseudonymizes a folder as dicom-pseudon does. With a +key+, UIDs are keyed instead of emptied.
      #
      # @param options [Hash] +links_delimiter+, +links_skip_first_line+, +allowed_skip_first_line+, +modalities+,
      #   +quarantine+, +report+, +threads+
      # @return [Summary]
      def allowlist(input, output, links:, allowed:, key: nil, **options, &block)
        fields = { **options, **paths(input:, output:, links:, allowed:), key: key && Key.checked(key) }
        Summary.from_json(Request.job(:dicom_allowlist, **fields, &block))
      end

      # Checks a folder against the profile, or against the allow-list in the file +allowed+.
      #
      # @param options [Hash] +allowed+, +allowed_skip_first_line+, +retain+, +keep+, +threads+
      # @return [Validation]
      def validate(input, **options, &)
        Validation.from_json(Request.job(:dicom_validate, **options, **paths(input:), &))
      end

      private

      def paths(**given) = given.to_h { |name, path| [name, Text.path(path, name)] }
    end
  end
end

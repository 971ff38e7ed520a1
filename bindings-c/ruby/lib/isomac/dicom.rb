# frozen_string_literal: true

module Isomac
  # Jobs on DICOM files. Pixels are not cleaned. Folder jobs let other threads run, and Ctrl-C stops them with no
  # partial file. A block is called now and then with the files done and their total.
  module Dicom
    # It passed if it has no findings.
    class Validation
      def clean? = findings.empty?
    end

    class << self
      # Applies the Basic Profile to a folder, with keyed UIDs and Patient ID.
      def deidentify(key, input, output, **options, &)
        Request.job(:dicom_deidentify, **options, key:, input:, output:, &)
      end

      # Applies the Basic Profile to one file. What a folder job would quarantine is an error.
      def deidentify_file(key, input, output, **options)
        Request.call(:dicom_deidentify_file, **options, key:, input:, output:)
      end

      # Pseudonymizes a folder as dicom-pseudon does. It needs the CSV files +links+ and +allowed+.
      def allowlist(input, output, **options, &) = Request.job(:dicom_allowlist, **options, input:, output:, &)

      # Checks a folder against the profile, or against the allow-list in the file +allowed+.
      def validate(input, **options, &) = Request.job(:dicom_validate, **options, input:, &)
    end
  end
end

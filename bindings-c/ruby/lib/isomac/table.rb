# frozen_string_literal: true

module Isomac
  # Jobs on table files. They let other threads run, and Ctrl-C stops them with no partial output. A block
  # is called now and then with the bytes read and their total.
  #
  # +input+ says how to read the files, as the <tt>[input]</tt> section of a rules file does.
  module Table
    # What became of one column: its +action+, and how many values were +changed+ or +empty+.
    ColumnReport = Record.define(:name, :action, :changed, :empty, :key_fingerprint)

    # What became of one file or sheet.
    FileReport = Record.define(:input, :output, :sheet, :rows, :notes, :warnings, columns: ColumnReport)

    # Counts, rules and key fingerprints, with no value. The same +rules_digest+ means the same keys and rules.
    Report = Record.define(:version, :rules, :rules_digest, :keys, :warnings, tables: FileReport) do
      # The job's warnings and each table's: what to look at before the output is shared.
      def all_warnings = warnings + tables.flat_map(&:warnings)
    end

    RULES_FIELDS = %i[rules rules_toml rules_file columns all options key keys].freeze
    private_constant :RULES_FIELDS

    class << self
      # Pseudonymizes a file, a folder or a list of them, into a file or a folder.
      #
      # Give one of +rules+ (a Hash in the shape of a rules file), +rules_toml+, +rules_file+, or +columns+
      # (<tt>NAME[:STEPS]</tt>) and +all+ with a pseudonymizer's +options+. +key+ is the Key of rules that define
      # none, <tt>env:ISOMAC_KEY</tt> unless set; +keys+ gives Keys by name.
      #
      # @param settings [Hash] those, and +input+, +output_format+, +spreadsheet_safe+, +report+, +threads+
      # @return [Report]
      def pseudonymize(inputs, output, **settings, &)
        rules = settings.slice(*RULES_FIELDS).compact
        check_keys(**rules.slice(:key, :keys))
        paths = { inputs: [inputs].flatten.map { Text.path(_1) }, output: Text.path(output) }
        Report.from_json(Request.job(:table, **settings.except(*RULES_FIELDS), **paths, rules:, &))
      end

      # The text of a starter rules file, from a table's header and the shape of its values. Read it before use.
      def suggest(path, input: nil) = Request.call(:table_suggest, path: Text.path(path), input:)

      # Does what HMACHasher's standalone program does. What is unset comes from the INI file.
      #
      # @param settings [Hash] +input_file_path+, +output_file_path+, +has_header_row+, +input+, +report+, +threads+
      # @return [Report]
      def hmac_hasher(ini = nil, key: nil, **settings, &block)
        Report.from_json(Request.job(:table_hmachasher, **settings, ini:, key: key && Key.checked(key), &block))
      end

      private

      # Ruby's own error for a missing method would quote a secret that stands in place of the Hash.
      def check_keys(key: nil, keys: {})
        raise Error, "keys must be a Hash of Keys by name, not #{keys.class}" unless keys.is_a?(Hash)

        [key, *keys.values].compact.each { Key.checked(_1) }
      end
    end
  end
end

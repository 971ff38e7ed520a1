# frozen_string_literal: true

module Isomac
  # Jobs on table files. They let other threads run, and Ctrl-C stops them with no partial output. A block
  # is called now and then with the bytes read and their total.
  module Table
    # Each of its tables has warnings of its own.
    class Report
      # The job's warnings and each table's: what to look at before the output is shared.
      def all_warnings = warnings + tables.flat_map(&:warnings)
    end

    class << self
      # Pseudonymizes a file, a folder or a list of them, into a file or a folder. Give one of +rules+ (a Hash in the
      # shape of a rules file), +rules_toml+, +rules_file+, or +columns+ and +all+ with a pseudonymizer's +options+.
      def pseudonymize(inputs, output, **options, &) = Request.job(:table, rules: nil, **options, inputs:, output:, &)

      # Searches a delivery for its originals, and tests its joins and groups. It takes the job's inputs, output and
      # rules. A finding is no error: see the result's +passed+.
      def check(inputs, output, **options, &) = Request.job(:table_check, rules: nil, **options, inputs:, output:, &)

      # The text of a starter rules file, from the names of the columns and the shape of their values. Read it first.
      def suggest(path, **options, &) = Request.job(:table_suggest, **options, path:, &)

      # Finds the recipe that gives the pseudonyms in the file +against+ from your originals in the file +mine+.
      def explain(mine, against, column, **options, &)
        Request.job(:table_explain, **options, mine:, against:, column:, &)
      end

      # Does what HMACHasher's standalone program does. What is unset comes from the INI file.
      def hmac_hasher(ini = nil, **options, &) = Request.job(:table_hmachasher, **options, ini:, &)
    end
  end

  # The name that this module has in every language.
  Tables = Table
end

# frozen_string_literal: true

require "date"

module Isomac
  # Lays values out as the C ABI takes them: a kind and bytes for each, and one buffer for a batch.
  module Column
    TEXT, BYTES, NULL, INTEGER, FLOAT, BOOLEAN, DATE = *0..6
    YEARS = (-(2**31)...(2**31))

    class << self
      # The kind and the bytes of one value.
      def typed(value)
        case value
        when String then [Text.binary?(value) ? BYTES : TEXT, Text.bytes(value, "the value")]
        when nil then [NULL, ""]
        when Integer, Symbol then typed(value.to_s)
        when Float then [FLOAT, [value].pack("d")]
        when true, false then [BOOLEAN, value ? "\1" : "\0"]
        else decimal?(value) ? typed(integer(value)) : [DATE, date(value)]
        end
      end

      # The isomac_column of +values+, which stand at +first_index+ of a longer list.
      def of(values, first_index)
        data = plain_text(values)
        return build(data, values, nil, first_index) if data

        kinds, pieces = each_typed(values, first_index).transpose
        build(pieces.pack("a*" * pieces.size), pieces, kinds.pack("C*"), first_index)
      end

      private

      # The usual batch needs no work for each value. Strings join as UTF-8 only if each is that or ASCII,
      # and the native side checks that each is well-formed. The separator is named, since $, could set another.
      def plain_text(values)
        data = values.join("") if values.all?(String) # rubocop:disable Style/RedundantArgument
        data if data && (data.ascii_only? || data.encoding == Encoding::UTF_8)
      rescue Encoding::CompatibilityError
        nil
      end

      def each_typed(values, first_index)
        values.map.with_index(first_index) do |value, index|
          typed(value)
        rescue Error => e
          raise Error.new("value at index #{index}: #{e.message}", code: e.code, index:), cause: nil
        end
      end

      def build(data, pieces, kinds, first_index)
        offset = 0
        offsets = pieces.map { |piece| offset += piece.bytesize }.unshift(0).pack("Q*")
        Native::Column.of(data: Native.copy(data), length: data.bytesize, offsets: Native.copy(offsets),
                          kinds: Native.copy(kinds), count: pieces.size, first_index:)
      end

      # The gem doesn't load bigdecimal, so a program that has one has loaded it itself.
      def decimal?(value) = defined?(::BigDecimal) && value.is_a?(::BigDecimal)

      def integer(decimal)
        return if decimal.nan?
        return decimal.to_i if decimal.finite? && decimal.frac.zero?

        raise Error.new("a BigDecimal that is not whole has no agreed text; pass a String", code: :invalid_value)
      end

      def date(value)
        if value.is_a?(Date) && !value.is_a?(DateTime)
          return [value.year.clamp(YEARS.min, YEARS.max), value.month, value.day].pack("l3")
        end

        raise Error.new("this #{value.class} has no agreed text; pass a String, an Integer or a Date",
                        code: :invalid_value)
      end
    end
  end
end

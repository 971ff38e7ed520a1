# frozen_string_literal: true

module Isomac
  # Brings strings in any encoding to the bytes that they stand for. Nothing is ever replaced.
  module Text
    class << self
      # Text as UTF-8, and a binary string as it is.
      def bytes(string, name)
        binary?(string(string, name)) ? string : utf8(string, name)
      end

      # Well-formed UTF-8. A binary string must hold that already.
      def utf8(string, name)
        source = string(string, name)
        text = binary?(source) ? source.dup.force_encoding(Encoding::UTF_8) : transcode(source)
        return text if text&.valid_encoding?

        raise Error.new("#{name} is not well-formed text in #{source.encoding}; " \
                        "give it its true encoding, or for bytes use String#b", code: :ill_formed_text)
      end

      # A name, a path or a setting for C, where a NUL would cut it short. Nil stays nil.
      def setting(value, name)
        return if value.nil?

        text = utf8(value.is_a?(Symbol) ? value.name : value, name)
        text.include?("\0") ? raise(Error, "#{name} holds a NUL") : text
      end

      # A path from a String, a Pathname or a File.
      def path(path, name = "the path")
        path = string(path.respond_to?(:to_path) ? path.to_path : path, name)
        # Under the C locale, Ruby marks names from the file system as ASCII whatever they hold.
        setting(path.encoding == Encoding::US_ASCII ? path.b : path, name)
      end

      # Bytes that came from outside to be compared, and so may be anything.
      def candidate(string, name)
        string(string, name).encoding.ascii_compatible? && !string.valid_encoding? ? string : bytes(string, name)
      end

      def string(value, name)
        value.is_a?(String) ? value : raise(Error, "#{name} must be a String, not #{value.class}")
      end

      def binary?(string) = string.encoding == Encoding::BINARY

      private

      # Ruby's own error quotes the value, so it must not become the cause of ours.
      def transcode(string)
        string.encoding == Encoding::UTF_8 ? string : string.encode(Encoding::UTF_8)
      rescue EncodingError
        nil
      end
    end
  end
end

# frozen_string_literal: true

module Isomac
  # Takes secrets, headers and bodies as web frameworks hand them over.
  module Http
    class << self
      # A Key, or the secret as its vendor shows it.
      def key(secret)
        raise Error.new("the secret is nil; is its variable set?", code: :empty_key) if secret.nil?

        secret.is_a?(String) ? Key.parse(secret, format: :raw) : Key.checked(secret)
      end

      def keys(secrets) = (secrets.is_a?(Array) ? secrets : [secrets]).map { key(_1) }

      # The bytes of a String, whatever encoding it is marked with, or of an IO such as Rack's input.
      # For anything else, the core says that the body has been parsed.
      def body(body)
        body = read_whole(body) if body.respond_to?(:read)
        body.is_a?(String) ? Request::Blob.new(body) : { parsed: true }
      end

      # Pairs of a name and its values, from a Hash, a list of pairs, a Rack environment or a request that has one.
      # Whatever else an environment holds is left out.
      def headers(headers)
        return if headers.nil?

        headers = headers.env if headers.respond_to?(:env)
        raise Error, "the headers must be a Hash or pairs, not #{headers.class}" unless headers.respond_to?(:each)

        headers.to_enum.filter_map do |name, value|
          values = (value.is_a?(Array) ? value : [value]).select { _1.is_a?(String) || _1.is_a?(Integer) }
          [wire_text(name.to_s), values.map { wire_text(_1.to_s) }] unless values.empty?
        end
      end

      # A stray byte in some other header must not fail a delivery, so it is read as HTTP's old Latin-1.
      def wire_text(string)
        Text.utf8(string, "a header")
      rescue Error
        string.b.encode(Encoding::UTF_8, Encoding::ISO_8859_1)
      end

      private

      # A parser may have read the body before, and the application may read it afterwards.
      def read_whole(io)
        rewind(io)
        io.read.tap { rewind(io) }
      end

      def rewind(io)
        io.rewind if io.respond_to?(:rewind)
      rescue Errno::ESPIPE
        nil
      end
    end
  end
end

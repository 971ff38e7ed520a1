# frozen_string_literal: true

module Isomac
  # Between Ruby's keywords and results and the operations' JSON, as the generated shapes say.
  module Fields
    # A secret and its format, for an operation that reads the secret itself.
    AsTyped = Struct.new(:secret, :format)

    # A value of any other shape goes as it is.
    CONVERSIONS = {
      "key" => ->(key, _) { Key.checked(key) },
      "secret" => ->(secret, _) { secret.is_a?(AsTyped) ? secret.to_h : Http.key(secret) },
      "secrets" => ->(secrets, _) { Http.keys(secrets) },
      "bytes" => ->(string, name) { Request::Blob.new(Text.bytes(string, name)) },
      "body" => ->(body, _) { Http.body(body) },
      "headers" => ->(headers, _) { Http.headers(headers) },
      "path" => ->(path, name) { Text.path(path, name) },
      "whole_time" => ->(time, _) { time.to_i },
      "time_as_text" => ->(time, _) { time.is_a?(Time) ? time.getutc.strftime("%FT%T.%7NZ") : time }
    }.freeze

    # Each operation's fields by their own names, with the parts of the request that hold them.
    DESCRIBED = OPERATIONS.transform_values do |operation|
      operation[:fields].to_h do |path, shape|
        *parents, name = path.name.split(".")
        [name.to_sym, [parents, shape, operation[:required].include?(name)]]
      end
    end.freeze

    class << self
      # An optional field that is nil is left out, and so takes its default. The operation refuses an unknown one.
      def request(operation, given)
        given.each_with_object({}) do |(name, value), request|
          parents, shape, required = DESCRIBED.fetch(operation).fetch(name, [[]])
          part = parents.reduce(request) { |outer, parent| outer[parent] ||= {} }
          part[name] = sent(shape, value, name) if required || !value.nil?
        end
      end

      def result(operation, json) = received(OPERATIONS.fetch(operation)[:result], json)

      private

      def sent(shape, value, name)
        case shape
        when Array then [value].flatten.map { sent(shape.first, _1, name) }
        when Hash
          # Ruby's own error for a missing method would quote a secret that stands in place of the Hash.
          raise Error, "#{name} must be a Hash, not #{value.class}" unless value.is_a?(Hash)

          value.transform_values { sent(shape[:each], _1, name) }
        else CONVERSIONS.key?(shape) ? CONVERSIONS[shape].call(value, name) : value
        end
      end

      def received(shape, json)
        return if json.nil?

        case shape
        when Array then json.map { received(shape.first, _1) }
        when Hash then json.transform_values { received(shape[:each], _1) }
        else CLASSES.key?(shape.to_sym) ? record(shape.to_sym, json) : json
        end
      end

      def record(type, json)
        fields = RECORDS[type][:fields].to_h do |name, shape|
          [name, received(shape, json.fetch(name.name) { [] if shape.is_a?(Array) })]
        end
        CLASSES[type].new(**fields).freeze
      end
    end
  end
end

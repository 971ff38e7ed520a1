# frozen_string_literal: true

module Isomac
  # Makes the frozen structs that results come as.
  module Record
    # A struct with these fields. Those of +nested+ hold a record of the given type, or a list of them.
    def self.define(*fields, **nested, &)
      Struct.new(*fields, *nested.keys, keyword_init: true, &).tap do |type|
        type.define_singleton_method(:from_json) do |json|
          new(**members.to_h { |name| [name, Record.read(json[name.name], nested[name])] }).freeze
        end
      end
    end

    def self.read(json, type)
      return json if json.nil? || type.nil?

      json.is_a?(Array) ? json.map { type.from_json(_1) } : type.from_json(json)
    end
  end
end

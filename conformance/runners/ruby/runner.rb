# frozen_string_literal: true

# Drives the vector files that it is given through the installed gem.

require "isomac"
require "json"
require_relative "inputs"
require_relative "operations"

# An object may have more fields than its vector lists.
def holds?(expected, actual)
  case [expected, actual]
  in [Hash, Hash | Struct]
    fields = actual.to_h.transform_keys(&:to_s)
    expected.all? { |name, item| fields.key?(name) && holds?(item, fields[name]) }
  in [Array, Array] then expected.size == actual.size && expected.zip(actual).all? { holds?(*_1) }
  else expected == actual
  end
end

# What went wrong on this route, if anything.
def fault(vector, route)
  result = route.call(**Inputs.arguments(*vector.fetch_values("operation", "input")))
  "gave #{result.inspect}" unless vector.key?("result") && holds?(vector["result"], result)
rescue Isomac::Error => e
  "#{e.code}: #{e.message}" unless e.code.name == vector["error"]
end

def faults(vector)
  routes = Operations::ROUTES.fetch(vector.fetch("operation")) { return ["unknown operation #{_1}"] }
  Array(routes).filter_map { fault(vector, _1) }
end

vectors = ARGV.flat_map { JSON.parse(File.read(_1, encoding: "UTF-8")).fetch("cases") }
failed = vectors.count { |vector| faults(vector).each { puts "FAILED #{vector["name"]}: #{_1}" }.any? }
puts "ruby: #{vectors.size - failed} passed, #{failed} failed"
exit(failed.zero? && vectors.any?)

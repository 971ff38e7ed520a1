# frozen_string_literal: true

# Drives the vector files that it is given through the installed gem.

require "isomac"
require "json"
require "pathname"
require "tmpdir"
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

def as_stated?(path, stated)
  return stated.nil? && !path.exist? if stated.nil? || !path.file?

  content = path.binread
  return content == stated["text"].b if stated.key?("text")

  stated["holds"].all? { content.include?(_1.b) } && stated["lacks"].none? { content.include?(_1.b) }
end

# As +fault+, in a fresh folder that holds the vector's files.
def fault_among_files(vector, route)
  Dir.mktmpdir do |folder|
    Dir.chdir(folder) do
      vector.fetch("files", {}).each do |name, json|
        Pathname(name).tap { _1.parent.mkpath }.binwrite(Inputs.bytes(json))
      end
      fault(vector, route) || wrong_output(vector)
    end
  end
end

def wrong_output(vector)
  name, = vector.fetch("outputs", {}).find { |path, stated| !as_stated?(Pathname(path), stated) }
  "wrong output #{name}" if name
end

def faults(vector)
  routes = Operations::ROUTES.fetch(vector.fetch("operation")) { return ["unknown operation #{_1}"] }
  Array(routes).filter_map { fault_among_files(vector, _1) }
end

# Ruby would print each warning that a vector earns.
$VERBOSE = nil
vectors = ARGV.flat_map { JSON.parse(File.read(_1, encoding: "UTF-8")).fetch("cases") }
failed = vectors.count { |vector| faults(vector).each { puts "FAILED #{vector["name"]}: #{_1}" }.any? }
puts "ruby: #{vectors.size - failed} passed, #{failed} failed"
exit(failed.zero? && vectors.any?)

# frozen_string_literal: true

# Prints the surface that a folder of RBS signatures declares. The suite ruby holds the gem to those.
require "rbs"

def print_positions(path, function)
  fewest = function.required_positionals.size
  (fewest..(fewest + function.optional_positionals.size)).each { puts "#{path} takes #{_1} arguments" }
  puts "#{path} takes any number of arguments" if function.rest_positionals
end

def print_overload(path, overload)
  function = overload.type
  print_positions(path, function)
  function.required_keywords.merge(function.optional_keywords).each_key { puts "#{path} takes #{_1}:" }
  puts "#{path} needs only (#{function.required_keywords.keys.sort.join(", ")})"
  puts "#{path} takes a block" if overload.block
end

def print_methods(prefix, definition)
  definition.methods.each do |name, method|
    next unless method.defined_in.to_s.start_with?("::Isomac") && (method.public? || name == :initialize)

    method.method_types.each { print_overload("#{prefix}#{name}", _1) }
  end
end

loader = RBS::EnvironmentLoader.new
%w[date pathname].each { loader.add(library: _1) }
loader.add(path: Pathname(ARGV.fetch(0)))
environment = RBS::Environment.from_loader(loader).resolve_type_names
builder = RBS::DefinitionBuilder.new(env: environment)

puts environment.constant_decls.keys.map(&:to_s).grep(/\A::Isomac/)
environment.class_decls.each_key.select { _1.to_s.start_with?("::Isomac") }.each do |name|
  instance = builder.build_instance(name)
  ancestors = instance.ancestors.ancestors.map(&:name).select(&:class?)
  ancestors.each { puts "#{name} is a #{_1}" }
  print_methods("#{name}#", instance)
  print_methods("#{name}.", builder.build_singleton(name))
end

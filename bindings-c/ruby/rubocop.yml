# For all Ruby in the tree.
AllCops:
  NewCops: enable
  SuggestExtensions: false
  TargetRubyVersion: 3.1

# Options are keyword arguments.
Metrics/ParameterLists:
  CountKeywordArgs: false

Metrics/AbcSize:
  Max: 25
  Exclude: ["**/*_test.rb"]

Metrics/CyclomaticComplexity:
  Max: 10

Metrics/MethodLength:
  Max: 15

Style/HashSyntax:
  EnforcedShorthandSyntax: either

Style/StringLiterals:
  EnforcedStyle: double_quotes

Style/StringLiteralsInInterpolation:
  EnforcedStyle: double_quotes

# The README shows the examples whole.
Style/FrozenStringLiteralComment:
  Exclude: ["examples/**/*"]

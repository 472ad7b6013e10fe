# yaml-language-server: $$schema=$schema
# State only what differs from $base. To try a part, remove the '# ' before its lines.
#   regengine rules $file          the law with your changes
#   regengine check $file          its faults
#   regengine diff $base $file     what changed; add a table to see the effect
format: 1
id: "$id"
extends: $extends
title: $title

# Change a parameter from a year on. Earlier years keep their value.
$parameters
# parameters:
#   $parameter:
#     cite: the amending article
#     from:
#       $year: $value

# Change a step by its id, or insert one before or after another.
$steps
# steps:
#   - id: one_time_release
#     after: $step
#     cite: the amending article
#     when: year == $year
#     release: 10% * balance

# Drop what the amendment repeals.
# remove:
#   steps: [$step]

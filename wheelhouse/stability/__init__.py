"""A vessel with its weights and gear: where it floats, what margins it has, and what it may lift.

It holds no criterion: `case.Rules` says what it must be handed, and `wheelhouse.rules` hands it over. The masses that
the rules give to spoil and to people are in `kinds/`, with the other weights.
"""

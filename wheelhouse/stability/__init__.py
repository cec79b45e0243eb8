"""A vessel with its weights and gear: where it floats, what margins it has, and what it may lift.

It knows no regulation. `case.Rules` says what it must be handed, and `wheelhouse.rules` hands it over.
"""

"""What every dialect of MARC shares: the form of its rules, the layout, and the making of entities
from values. Of tags it knows only the 001. A dialect's own folder says which field holds what."""

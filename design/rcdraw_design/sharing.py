"""Work that is done once for all members with the same concrete and the same bars, whatever their forces."""

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, TypeVar

T = TypeVar("T")


class Memo(dict[Hashable, Any]):
    def recall(self, key: Hashable, work: Callable[[], T]) -> T:
        """`key` must tell apart everything that `work` reads, beyond what the memo itself stands for."""
        if key not in self:
            self[key] = work()
        found: T = self[key]
        return found


class shared(cached_property[T]):
    """A cached property that is kept in the `memo` of its owner. It may depend on nothing that the owners differ in."""

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        if instance is None:
            return self
        memo, name = instance.memo, self.attrname
        if name not in memo:
            memo[name] = self.func(instance)
        instance.__dict__[name] = memo[name]
        return memo[name]

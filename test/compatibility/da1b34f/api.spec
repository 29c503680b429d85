::lsort ?-integer|-real? ?-index n? list

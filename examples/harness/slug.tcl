proc slug {title} {
    string tolower [regsub { +} $title -]
}

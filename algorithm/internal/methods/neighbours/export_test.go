package neighbours

// Within lets the tests move the budget.
var Within = within

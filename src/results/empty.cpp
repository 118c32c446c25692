// Holds the folder's target until its first source arrives.

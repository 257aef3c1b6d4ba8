namespace AgvEdge.Uwb.Links;

/// <summary>Where the links say what a user should know. A lasting fault is said once.</summary>
internal interface ILinkLog
{
    void Inform(string message);

    void Warn(string message);
}
